import type { Block } from "../math/block";
import { InputError, show } from "../math/errors";
import { apply, dot } from "../math/matrix";
import { countAssets, forEachAsset, forEachPair, smallestEigenvalue } from "./assets";
import { fixedClock } from "./bs";
import { mixtureDynamics } from "./mixture";
import { type Clock, type Dynamics, modelFamily } from "./model";
import { type PerAsset, type PerPair, above, between, number, perAsset, perPair } from "./parameter";

export const hyperbolicParameters = {
  alpha: number("Steepness of the tails", above(0, 1e6), { typical: 15, search: [0.6, 500] }),
  beta: perAsset("Skew", between(-1e6, 1e6), { typical: -5, search: [-400, 100] }),
  delta: number("Scale", above(0, 1e6), { typical: 0.5, search: [0.001, 30] }),
};

export const shapeParameter = perPair("Positive definite matrix Δ that couples the assets", between(-1e6, 1e6));

/** γ − √(γ² − 2s), in a form that does not cancel, given that root. */
export function rootDrop(s: Block, root: Block, gamma: number): Block {
  return s.over(root.affine(0.5, gamma / 2));
}

function inverseGaussianClock(delta: number, gamma: number): Clock {
  const cumulant = (s: Block): Block => rootDrop(s, s.affine(-2, gamma * gamma).sqrt(), gamma).times(delta);
  return { kind: "inverseGaussian", delta, gamma, limit: (gamma * gamma) / 2, cumulant };
}

/** The mixture with skew Δβ and covariance Δ, on a clock that depends on γ = √(α² − β·Δβ). */
export function hyperbolicDynamics(
  { alpha, beta, shape }: { alpha: number; beta: PerAsset; shape: PerPair | undefined },
  clock: (gamma: number, expiry: number) => Clock,
  isLevy: boolean,
): Dynamics {
  const assets = countAssets({ beta, shape });
  if (typeof shape === "number" && Math.abs(shape) > 1) {
    throw new InputError(
      `shape is ${show(shape)}, but a single number stands for every pair, and must be between -1 and 1. A 1×1 matrix is [[${show(shape)}]].`,
    );
  }
  return mixtureDynamics({
    assets,
    isLevy,
    forwardCondition:
      shape === undefined && (assets ?? 1) === 1
        ? "alpha > |beta + 1|"
        : "alpha² > b·shape·b, where b is beta with 1 added for that asset",
    shape(count) {
      const smallest = smallestEigenvalue(shape, count);
      const [covariance, betas] = [forEachPair(shape, count), forEachAsset(beta, count)];
      // Rounding can leave a singular matrix's eigenvalue just above 0.
      if (!(smallest > 1e-15 * covariance.reduce((trace, row, i) => trace + Math.abs(row[i]), 0))) {
        throw new InputError(
          `shape must be positive definite, but for ${count} assets its smallest eigenvalue is ${show(smallest, 4)}.`,
        );
      }
      const skew = apply(covariance, betas);
      const least = Math.sqrt(dot(betas, skew));
      if (!(alpha > least)) {
        const bound = count === 1 && shape === undefined ? "|beta|" : "√(beta·shape·beta)";
        throw new InputError(`alpha is ${show(alpha)}, but must be above ${bound} = ${show(least)}.`);
      }
      const gamma = Math.sqrt((alpha - least) * (alpha + least));
      return { skew, covariance, clock: (expiry) => (expiry > 0 ? clock(gamma, expiry) : fixedClock(0)) };
    },
  });
}

export const nig = modelFamily({
  name: "NIG",
  title: "Normal inverse Gaussian (Barndorff-Nielsen)",
  parameters: { ...hyperbolicParameters, shape: shapeParameter },
  dynamics: (values) =>
    hyperbolicDynamics(values, (gamma, expiry) => inverseGaussianClock(values.delta * expiry, gamma), true),
});
