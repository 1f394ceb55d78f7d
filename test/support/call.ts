import { expect } from "vitest";
import { evaluateNow } from "../../src/functions/evaluate";

export { referenceCases } from "./reference";

/** A function's whole result. A flat list is a column, and null is an omitted argument. */
export const call = (id, ...args) => evaluateNow(id, args);

/** The first cell of a result. */
export const cell = (id, ...args) => call(id, ...args)[0][0];

/** The first cell of a result, which must be a number. */
export function value(id, ...args) {
  const result = cell(id, ...args);
  if (typeof result !== "number") throw new Error(`${id} gave ${JSON.stringify(result)} for ${JSON.stringify(args)}`);
  return result;
}

/** The final row of a stream's first case. */
export function stream(id, ...args) {
  const [estimate, error, samples, status] = call(id, ...args)[0];
  if (typeof estimate !== "number") throw new Error(`${id} gave ${JSON.stringify(estimate)}`);
  return { estimate, error, samples, status };
}

export function expectClose(actual, expected, relative, absolute = 0) {
  expect(Math.abs(actual - expected), `${JSON.stringify(actual)} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected) + absolute,
  );
}

export function expectError(actual, error, message) {
  expect(actual).toEqual({ error, message: expect.stringMatching(message) });
}
