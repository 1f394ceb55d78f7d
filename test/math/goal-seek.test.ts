import { expect, test } from "vitest";
import { goalSeek } from "../../src/math/goal-seek";
import { finish } from "../../src/math/task";

function seek(f, target, x) {
  const partial = function* (x) {
    return Number.isFinite(f(x)) ? f(x) : new Error("outside");
  };
  return finish(goalSeek(partial, target, { x, y: f(x) }));
}

test("finds a root at the top of a peak that the strides step over", () => {
  const { kind, x } = seek((x) => 1 / (1 + (x - 7) ** 2), 0.9999, 1);
  expect(kind).toBe("root");
  expect(Math.abs(x - 7)).toBeCloseTo(Math.sqrt(1 / 0.9999 - 1), 10);
});

test("finds roots near the end of the domain and far from the start", () => {
  expect(seek(Math.log, -30, 5).x / Math.exp(-30)).toBeCloseTo(1, 10);
  expect(seek(Math.log, 20, 5).x / Math.exp(20)).toBeCloseTo(1, 10);
});

test("does not take a pole for a root", () => expect(seek((x) => 1 / (x * x - 2), 0, 1).kind).toBe("jump"));
