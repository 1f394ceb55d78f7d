import { claimValues } from "../methods/european/european";
import type { Approximation } from "../methods/tolerance";
import type { Law } from "../models/model";
import { impliedDeviation, shareVega } from "./black";

/** Shares are kept between these, where they still have digits. */
const [LEAST_SHARE, GREATEST_SHARE] = [1e-300, 1 - 1e-15];

export interface Deviation extends Approximation {
  /** Its derivative in the option's value. */
  readonly slope: number;
}

/** Volatility × √expiry, from the out-of-the-money option's undiscounted value over the forward, at log-strike `k`. */
export function deviationOf(k: number, { value, error }: Approximation): Deviation {
  const most = k < 0 ? Math.exp(k) : 1;
  const share = Math.min(Math.max(value / most, LEAST_SHARE), GREATEST_SHARE);
  const deviation = impliedDeviation(Math.abs(k), share);
  if (share !== value / most) return { value: deviation, error: Infinity, slope: 0 };
  const slope = 1 / (most * shareVega(Math.abs(k), deviation));
  return { value: deviation, error: (error + Number.EPSILON * value) * slope, slope };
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
  return ks.map((k) => deviationOf(k, k < 0 ? puts[put++] : calls[call++]));
}
