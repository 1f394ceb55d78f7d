import { NoAnswerError, show } from "../math/errors";

/** A result and a bound on its absolute error. */
export interface Approximation {
  readonly value: number;
  readonly error: number;
}

/** What a method gives where it has no result. */
export const UNKNOWN: Approximation = { value: NaN, error: Infinity };

export interface Tolerance {
  readonly relative: number;
  /** The error that is accepted in a value whose payoff has this unit: the spot, or 1 for cash and probabilities. */
  allowed(value: number, unit: number): number;
  /** No error is small enough, and a simulation spends all its samples. */
  readonly isOff: boolean;
}

/** The relative tolerance, and the absolute one as a share of the payoff's unit. */
const DEFAULTS = { european: [1e-10, 0], deterministic: [1e-7, 1e-10], sampled: [1e-4, 1e-7] } as const;

export type MethodKind = keyof typeof DEFAULTS;

/** The user's `tol` and `abstol` over a method's defaults. A deterministic method has no samples to spend, so it reads `tol=0` alone as its default. */
export function toleranceFor(kind: MethodKind, { tol, abstol }: { tol?: number; abstol?: number } = {}): Tolerance {
  const isOff = tol === 0 && !abstol;
  if (isOff && kind !== "sampled") return toleranceFor(kind);
  const [relative, share] = [tol ?? DEFAULTS[kind][0], tol === 0 ? 0 : DEFAULTS[kind][1]];
  return { relative, isOff, allowed: (value, unit) => Math.max(relative * Math.abs(value), abstol ?? share * unit) };
}

/** The value if its error is within the tolerance, and otherwise the reason why there is no answer. */
export function accept(
  { value, error }: Approximation,
  tolerance: Tolerance,
  unit: number,
  advice = "Loosen tol or abstol.",
): number | NoAnswerError {
  if (!Number.isFinite(value + error)) return new NoAnswerError("The method found no finite value for these inputs.");
  if (tolerance.isOff || error <= tolerance.allowed(value, unit)) return value;
  return new NoAnswerError(`The tolerance was not met: the estimate is ${show(value)} ± ${show(error, 2)}. ${advice}`);
}
