import { expect, test } from "vitest";
import { impliedDeviation } from "../../src/market/black";
import fixture from "../fixtures/black.json";
import { expectClose } from "../support/call";

test("the implied deviation is good to near machine precision, from the money to the far wings", () => {
  expect(fixture.cases.length).toBeGreaterThan(50);
  for (const [distance, share, deviation] of fixture.cases)
    expectClose(impliedDeviation(distance, share), deviation, 2e-14);
});
