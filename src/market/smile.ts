import { claimValues } from "../methods/european/european";
import type { Approximation } from "../methods/tolerance";
import type { Law } from "../models/model";
import { LEAST_SHARE, blackDeviations, shareVega } from "./black";

const GREATEST_SHARE = 1 - 1e-15;

export interface Deviation extends Approximation {
  /** Its derivative in the option's value. */
  readonly slope: number;
}

/**
 * Volatility × √expiry at each log-strike, from the out-of-the-money option's undiscounted value over the forward.
 * A value at a no-arbitrage bound, or beyond it, gives the deviation just inside, with an infinite error.
 */
export function deviationsOf(ks: readonly number[], prices: readonly Approximation[]): Deviation[] {
  const bounds = ks.map((k) => (k < 0 ? Math.exp(k) : 1));
  const shares = prices.map(({ value }, i) => Math.min(Math.max(value / bounds[i], LEAST_SHARE), GREATEST_SHARE));
  return blackDeviations(ks.map(Math.abs), shares).map((deviation, i) => {
    const { value, error } = prices[i];
    if (shares[i] !== value / bounds[i])
      return { value: Number.isNaN(value) ? NaN : deviation, error: Infinity, slope: 0 };
    const slope = 1 / (bounds[i] * shareVega(Math.abs(ks[i]), deviation));
    return { value: deviation, error: (error + Number.EPSILON * value) * slope, slope };
  });
}

/** The law's implied volatility × √expiry at each log-strike. */
export function impliedDeviations(law: Law, ks: readonly number[]): Approximation[] {
  const variance = law.certain ? 0 : law.normalVariance;
  if (variance !== undefined) return ks.map(() => ({ value: Math.sqrt(variance), error: 0 }));
  const puts = claimValues(
    law,
    { kind: "option", side: "put" },
    ks.filter((k) => k < 0),
    1e-10,
  );
  const calls = claimValues(
    law,
    { kind: "option", side: "call" },
    ks.filter((k) => k >= 0),
    1e-10,
  );
  let [put, call] = [0, 0];
  return deviationsOf(
    ks,
    ks.map((k) => (k < 0 ? puts[put++] : calls[call++])),
  );
}
