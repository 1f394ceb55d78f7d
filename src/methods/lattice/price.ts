import { NoAnswerError } from "../../math/errors";
import type { Task } from "../../math/task";
import type { Approximation, Tolerance } from "../tolerance";
import { LEVELS, blindSpot, induct } from "./induction";
import { type PathOption, type Valuation, valuationOf } from "./valuation";

/** A price, and the level of resolution that gave it. */
export interface LatticePrice extends Approximation {
  readonly level: number;
}

/** A level is seldom this many times better than the last, so a smaller change than that is taken for luck. */
const GREATEST_GAIN = 300;
/** Of one step, as a share of the payoff's bound. */
const ROUNDING = 2e-15;

function* valueAt({ known, parts }: Valuation, level: number): Task<number> {
  let value = known.value;
  for (const [amount, recursion] of parts) value += amount * (yield* induct(recursion, level));
  return value;
}

/** The price at one level, with no estimate of its error. */
export function* priceAtLevel(option: PathOption, level: number): Task<number> {
  return yield* valueAt(valuationOf(option), level);
}

/**
 * The price under a Lévy model, refined until it meets the tolerance or can be refined no more. Its error is its
 * distance from the level before, which shares no cell and no node with it.
 */
export function* latticePrice(option: PathOption, tolerance: Tolerance): Task<LatticePrice> {
  const valuation = valuationOf(option);
  const { known, parts } = valuation;
  if (parts.length === 0) return { ...known, level: LEVELS - 2 };

  const floorAt = (level: number): number =>
    parts.reduce(
      (sum, [amount, { durations }]) => sum + Math.abs(amount) * (blindSpot(level) + ROUNDING * durations.length),
      known.error,
    );
  const first = tolerance.relative < 1e-6 ? 1 : 0;
  let best: LatticePrice = { value: NaN, error: Infinity, level: first };
  let [previous, previousChange] = [yield* valueAt(valuation, first), Infinity];
  for (let level = first + 1; level < LEVELS; level++) {
    let value: number;
    try {
      value = yield* valueAt(valuation, level);
    } catch (failure) {
      if (failure instanceof NoAnswerError && best.error < Infinity) break;
      throw failure;
    }
    const change = Math.abs(value - previous);
    const error = Math.max(change, previousChange / GREATEST_GAIN) + floorAt(level);
    // A price that is 0 to within its error can come out on either side, but only one side is possible.
    best = { value: value < 0 && -value <= error ? 0 : value, error, level };
    if (error <= tolerance.allowed(value, option.market.spot)) break;
    [previous, previousChange] = [value, change];
  }
  return best;
}
