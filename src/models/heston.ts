import type { Block } from "../math/block";
import { normalLaw } from "./levy";
import { type Law, modelFamily } from "./model";
import { CORRELATION, between, number, orPercentage } from "./parameter";

const VARIANCE = orPercentage(between(0, 25));

export const hestonParameters = {
  v0: number("Variance today: 0.04 is a volatility of 20%", VARIANCE, { typical: 0.04, search: [0.00001, 9] }),
  kappa: number("Speed at which the variance reverts", between(0, 1000), { typical: 1.5, search: [0.001, 100] }),
  theta: number("Long-run variance", VARIANCE, { typical: 0.04, search: [0.00001, 9] }),
  xi: number("Volatility of the variance", between(0, 50), { typical: 0.5, search: [0.001, 15] }),
  rho: number("Correlation between the price and its variance", CORRELATION, {
    typical: -0.7,
    search: [-0.999, 0.999],
  }),
};

export type HestonValues = Readonly<Record<keyof typeof hestonParameters, number>>;

/** One over the time at which the moment of power z explodes (Andersen and Piterbarg, "Moment explosions"). */
function explosionRate({ kappa, xi, rho }: HestonValues, z: number): number {
  const b = kappa - rho * xi * z;
  const convexity = xi * xi * z * (z - 1);
  const discriminant = b * b - convexity;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return root / (2 * Math.atan2(root, -b));
  if (b >= 0) return 0;
  return root === 0 ? -b / 2 : root / Math.log1p((2 * root * (root - b)) / convexity);
}

/** An end of the moment strip, beyond 1 (direction 1) or 0 (direction −1). It errs inward, by under 0.1%. */
function stripEnd(values: HestonValues, expiry: number, direction: 1 | -1): number {
  const origin = direction > 0 ? 1 : 0;
  const excess = (distance: number): number => explosionRate(values, origin + direction * distance) * expiry - 1;
  let near = 3 / (values.xi * expiry);
  let nearExcess = excess(near);
  let far = near;
  let farExcess = nearExcess;
  for (; farExcess < 0; farExcess = excess((far *= 2.5))) {
    if (far > 1e15) return origin + direction * far;
    near = far;
    nearExcess = farExcess;
  }
  for (; nearExcess >= 0; nearExcess = excess((near /= 2.5))) {
    if (near < 1e-15) return origin;
    far = near;
    farExcess = nearExcess;
  }
  // The rate is nearly linear, so secants nudged towards the further end close the bracket in two or three steps.
  for (let step = 0; far - near > 1e-3 * near; step++) {
    const secant = near + ((far - near) * nearExcess) / (nearExcess - farExcess);
    const next = step > 5 ? (near + far) / 2 : secant + (secant - near > far - secant ? -4e-4 : 4e-4) * near;
    const nextExcess = excess(next);
    if (nextExcess < 0) {
      near = next;
      nearExcess = nextExcess;
    } else {
      far = next;
      farExcess = nextExcess;
    }
  }
  return origin + direction * near;
}

/** A form that stays on one branch of the logarithm and keeps its digits as xi goes to 0. */
function cumulant({ v0, kappa, theta, xi, rho }: HestonValues, expiry: number, z: Block): Block {
  const a = z.times(z.minus(1));
  const b = z.affine(-rho * xi, kappa);
  // d² = b² − ξ²a, expanded so that its z² terms do not cancel at |rho| = 1. The offset avoids 0/0 where d = 0.
  const d = z
    .times(z.affine(-xi * xi * (1 - rho) * (1 + rho), xi * (xi - 2 * kappa * rho)))
    .plus(kappa * kappa)
    .complexAffine(1, 0, 0, 1e-100)
    .sqrt();
  const sum = b.plus(d);
  const difference = b.minus(d);
  const m = sum.whereSmaller(difference, difference.times(1 / (xi * xi)), a.over(sum));
  const minusE = d.times(-expiry).expm1().over(d);
  const y = m.times(minusE).times((-xi * xi) / 2);
  return a
    .times(minusE)
    .over(y.plus(1))
    .times(-v0 / 2)
    .plusScaled(m, kappa * theta * expiry)
    .plusScaled(y.log1p(), (-2 * kappa * theta) / (xi * xi));
}

/** The expected variance, summed up to expiry. */
export function integratedVariance({ v0, kappa, theta }: HestonValues, expiry: number): number {
  const decay = kappa * expiry;
  const rest = decay < 1e-4 ? decay * (1 / 2 - decay * (1 / 6 - decay / 24)) : 1 + Math.expm1(-decay) / decay;
  return expiry * (v0 * (1 - rest) + theta * rest);
}

export function hestonLaw(values: HestonValues, expiry: number): Law {
  const { v0, kappa, theta, xi } = values;
  if (xi < 1e-30 || v0 + kappa * theta === 0) return normalLaw(integratedVariance(values, expiry));
  return {
    cumulant: (z) => cumulant(values, expiry, z),
    strip: [stripEnd(values, expiry, -1), stripEnd(values, expiry, 1)],
    certain: false,
  };
}

export const heston = modelFamily({
  name: "HESTON",
  title: "Heston's stochastic volatility",
  parameters: hestonParameters,
  vega: { parameters: ["v0", "theta"], kind: "variance" },
  dynamics: (values) => ({ law: (expiry) => hestonLaw(values, expiry) }),
});
