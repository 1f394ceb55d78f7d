/** Which route prices a multi-asset option. The choice rests on counted work, and never on the clock. */
import type { Task } from "../../math/task";
import type { Scenario } from "../../models/scenario";
import type { MultiAssetPayoff } from "../../payoffs/multi-asset";
import { isInverted } from "../conditional/clock-table";
import { type Estimator, dimensionsOf } from "../conditional/estimator";
import { planFor, unitOf } from "../conditional/plan";
import { MOST_FOURIER_DIMENSIONS, fourierGridValue } from "../quadrature/fourier-grid";
import { type Goal, type Refined, UNKNOWN } from "../quadrature/refine";
import { gridValue } from "../quadrature/score-grid";
import type { Tolerance } from "../tolerance";

export type Method = "auto" | "fourier" | "conditional";

/** What a quadrature aims for, and what sampling would have to reach in its place. */
export interface Tolerances {
  readonly deterministic: Tolerance;
  readonly sampled: Tolerance;
}

/** A quadrature that falls short of its own tolerance still stands if it is this far inside that of sampling. */
const MARGIN = 2;
/** Two assets are so cheap that their prices are taken this far whatever the tolerance. */
const FINEST = 1e-10;
const LONG_NANOSECONDS = 1e9;

/** The nanoseconds that a grid may spend on digits that sampling would not give, and about what sampling would take. */
export function budgetsOf({ spots }: Scenario, payoff: MultiAssetPayoff): { digits: number; sampling: number } {
  if (spots.length <= MOST_FOURIER_DIMENSIONS) return { digits: 4e7, sampling: 6e7 };
  return payoff.kind === "basket" ? { digits: 1e6, sampling: 1.5e7 } : { digits: 4e7, sampling: 1e8 };
}

/** The price by quadrature, if one reaches the tolerance, and the conditional estimator, if one was made on the way. */
export function* quadraturePrice(
  scenario: Scenario,
  payoff: MultiAssetPayoff,
  strike: number,
  method: Method,
  { deterministic, sampled }: Tolerances,
): Task<{ price?: number; estimator?: Estimator }> {
  const { model, spots, expiry } = scenario;
  const unit = unitOf(payoff, spots);
  const clock = model.dynamics.mixture?.(spots.length, expiry).clock;
  let estimator: Estimator | undefined;

  function* byScores(goal: Goal): Task<Refined> {
    estimator ??= yield* (yield* planFor(scenario, payoff, strike)).estimator(scenario);
    const finest = (value: number): number => Math.min(goal.wanted(value), FINEST * Math.abs(value));
    return yield* gridValue(estimator, dimensionsOf(estimator.parts) === 1 ? { ...goal, wanted: finest } : goal);
  }
  function* byFrequencies(goal: Goal): Task<Refined> {
    const wanted = (value: number): number => Math.min(goal.wanted(value), FINEST * Math.abs(value));
    return yield* fourierGridValue(scenario, payoff, strike, spots.length === 2 && clock ? { ...goal, wanted } : goal);
  }
  const scores = clock && method !== "fourier" ? [byScores] : [];
  const hasFewAssets = spots.length <= MOST_FOURIER_DIMENSIONS;
  const frequencies = method === "fourier" || (method === "auto" && hasFewAssets) ? [byFrequencies] : [];
  // A clock without a density takes longer to tabulate than two assets take in frequency.
  const routes =
    clock && isInverted(clock) && spots.length === 2 ? [...frequencies, ...scores] : [...scores, ...frequencies];

  const { digits, sampling } = budgetsOf(scenario, payoff);
  const budgets =
    scores.length === 0 ? [LONG_NANOSECONDS] : [sampling, ...(sampled.relative < 1e-5 ? [LONG_NANOSECONDS] : [])];
  const wanted = (value: number): number => deterministic.allowed(value, unit);
  const enough = { error: (value: number) => sampled.allowed(value, unit) / MARGIN, nanoseconds: digits };
  let nearest = UNKNOWN;
  for (const nanoseconds of budgets) {
    for (const route of routes) {
      const result = yield* route({ wanted, nanoseconds, enough: scores.length > 0 ? enough : undefined });
      if (result.error <= wanted(result.value)) return { price: result.value };
      if (result.error < nearest.error) nearest = result;
    }
    if (nearest.error <= enough.error(nearest.value)) return { price: nearest.value };
  }
  return { estimator };
}
