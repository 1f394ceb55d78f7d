import erfcx from "@stdlib/math-base-special-erfcx";
import { normalDensity, normalQuantile } from "../math/normal";

// Black's formula for the out-of-the-money option, free of units. Its `distance` is |log(strike/forward)|, its
// `deviation` is volatility × √expiry, and its `share` is its price over the most that it can be worth.

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Φ(z)/φ(z), which keeps its digits however far into the lower tail z lies. */
function millsRatio(z: number): number {
  return (ROOT_TWO_PI / 2) * erfcx(-z * Math.SQRT1_2);
}

/** millsRatio(middle + half) − millsRatio(middle − half), by its Taylor series where the two would cancel. */
function millsGap(middle: number, half: number): number {
  if (half > 0.05 || middle * half < -0.25) return millsRatio(middle + half) - millsRatio(middle - half);
  let even = millsRatio(middle);
  let odd = 1 + middle * even;
  let power = 2 * half;
  let sum = odd * power;
  for (let order = 1; order < 11; order += 2) {
    even = middle * odd + order * even;
    odd = middle * even + (order + 1) * odd;
    power *= (half * half) / ((order + 1) * (order + 2));
    sum += odd * power;
  }
  return sum;
}

/** The derivative of the share in the deviation. */
export function shareVega(distance: number, deviation: number): number {
  return normalDensity(deviation / 2 - distance / deviation);
}

/** Within a third of the root, from below (Choi, Huh and Su, "Tighter uniform bounds for Black-Scholes implied volatility"). */
function lowerBound(distance: number, share: number): number {
  const excess = Math.expm1(distance);
  const total = 2 * share + excess;
  const d1 =
    share < 0.5
      ? normalQuantile(share * ((share + excess + 1) / total))
      : -normalQuantile((1 - share) * ((share + excess) / total));
  const root = Math.sqrt(d1 * d1 + 2 * distance);
  return Math.max(d1 < 0 ? (2 * distance) / (root - d1) : d1 + root, ROOT_TWO_PI * share);
}

/**
 * The deviation at which the option has this share, which lies strictly between 0 and 1. Householder's fourth-order
 * method runs on the logarithm of the share, or of its complement, as in Jäckel's "Let's be rational".
 */
export function impliedDeviation(distance: number, share: number): number {
  const isHigh = share > 0.5;
  const goal = ROOT_TWO_PI * (isHigh ? 1 - share : share);
  let deviation = lowerBound(distance, share);
  for (let iteration = 0; iteration < 8; iteration++) {
    const middle = -distance / deviation;
    const half = deviation / 2;
    const d1 = middle + half;
    const ratio = isHigh ? millsRatio(-d1) + millsRatio(middle - half) : millsGap(middle, half);
    const miss = (goal > 1e-300 ? Math.log(ratio / goal) : Math.log(ratio) - Math.log(goal)) - (d1 * d1) / 2;
    // Derivatives are in units of the deviation, and the higher ones are over the first.
    const slope = (isHigh ? -deviation : deviation) / ratio;
    const bend = middle * middle - half * half;
    const second = bend - slope;
    const third = second * (second - slope) - 3 * middle * middle - half * half;
    const newton = -miss / slope;
    const step = (newton * (1 + (second * newton) / 2)) / (1 + newton * (second + (third * newton) / 6));
    deviation += deviation * step;
    if (Math.abs(step) < 1e-4) break;
  }
  return deviation;
}
