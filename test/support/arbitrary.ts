import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../src/math/errors";

export const seeded = { seed: 1, numRuns: 1000 };

/** Any text at all, and jumbles of the given pieces, which get further into a parser. */
export const anyText = (pieces) =>
  fc.oneof(fc.string(), fc.string({ unit: "binary" }), {
    arbitrary: fc.string({ unit: fc.constantFrom(...pieces), size: "small" }),
    weight: 4,
  });

/** What `read` gives, or nothing if it fails as bad input should: with an InputError that is short enough to read. */
export function resultOrClearError(read) {
  try {
    return read();
  } catch (failure) {
    expect(failure, failure.stack).toBeInstanceOf(InputError);
    expect(failure.message.length).toBeLessThan(300);
    return undefined;
  }
}
