import { expect, test } from "vitest";
import { iterateAt, minimise } from "../../src/math/least-squares";
import { finish } from "../../src/math/task";

function rosenbrock(upper, isAllowed = () => true) {
  const problem = {
    lower: [-5, -5],
    upper,
    *at([x, y]) {
      expect(x <= upper[0] && y <= upper[1]).toBe(true);
      return isAllowed(x, y)
        ? {
            residuals: [10 * (y - x * x), 1 - x],
            slopes: [
              [-20 * x, -1],
              [10, 0],
            ],
          }
        : undefined;
    },
  };
  return finish(
    minimise(problem, finish(iterateAt(problem, [-1.2, 1])), { relative: 1e-14, absolute: 1e-26, mostSteps: 200 }),
  );
}

test("follows Rosenbrock's valley to its end", () =>
  expect(rosenbrock([5, 5])).toMatchObject({ ending: "converged", x: [expect.closeTo(1, 10), expect.closeTo(1, 10)] }));

test("stops exactly on a bound, at the best point along it", () =>
  expect(rosenbrock([0.5, 5])).toMatchObject({ ending: "converged", x: [0.5, expect.closeTo(0.25, 7)] }));

test("does not claim to have converged against another constraint", () => {
  const { ending, x } = rosenbrock([5, 5], (x) => x < 0.5);
  expect(ending).not.toBe("converged");
  expect(x[0]).toBeLessThan(0.5);
});
