/**
 * Each Greek is a difference of prices under the price's own plan, taken point by point. So the prices' noise cancels,
 * and the difference is integrated to a tolerance of its own.
 */
import { InputError, NoAnswerError, show } from "../../math/errors";
import { eigenpairs } from "../../math/matrix";
import type { Task } from "../../math/task";
import type { Scenario } from "../../models/scenario";
import type { MultiAssetPayoff } from "../../payoffs/multi-asset";
import { type Bump, bumpsOf } from "../bump";
import { type Estimator, costOf, integrandOf } from "../conditional/estimator";
import { mixtureOf } from "../conditional/mixture";
import { type Plan, planFor } from "../conditional/plan";
import { gridValue } from "../quadrature/score-grid";
import { type Sampling, simulate } from "../sampling/simulate";
import type { Approximation } from "../tolerance";
import { type Tolerances, budgetsOf } from "./price";

/** Steps as shares of a large move. A sampled gamma needs a wider one, so that some points fall inside it. */
const STEPS = { gridSpot: 1e-3, sampledSpot: 1e-2, other: 1e-4 };
/** A Greek aims at this many times the price's relative tolerance, and is refused beyond that many times its aim. */
const LOOSENING = 10;
const COARSEST_AIM = 1e-3;
/** The sampling that a whole table may take. */
const TABLE_NANOSECONDS = 6e9;

function sumOf(terms: readonly [Estimator, number][], unit: number): Estimator {
  const total = (amount: (estimator: Estimator, weight: number) => number): number =>
    terms.reduce((sum, [estimator, weight]) => sum + amount(estimator, weight), 0);
  const rounding = 4e-15 * total(({ offset }, weight) => Math.abs(weight * offset));
  const offset = total(({ offset }, weight) => weight * offset);
  const parts = terms.flatMap(([{ parts }, weight]) =>
    parts.map((part) => ({ ...part, weight: weight * part.weight })),
  );
  const jump = total(({ jump = 0 }, weight) => Math.abs(weight) * jump);
  const isGentle = terms.every(([estimator]) => estimator.isGentle);
  // What is left of a linear payoff's curvature is rounding alone.
  return {
    parts,
    jump,
    unit,
    isGentle,
    offset: parts.length === 0 && Math.abs(offset) < rounding ? 0 : offset,
    bias: 0,
  };
}

/** The estimators and weights whose sum is the Greek. A rainbow's gamma is a difference of its deltas. */
function* termsOf(bump: Bump, bumps: readonly Bump[], base: Scenario, plan: Plan): Task<[Estimator, number][]> {
  const [, kind, first, second = first] = /^(delta|gamma)(\d+)(?:_(\d+))?$/.exec(bump.name) ?? [];
  const terms: [Estimator, number][] = [];
  if (!kind || !plan.delta) {
    for (const [scenario, weight] of bump.terms()) terms.push([yield* plan.estimator(scenario), weight]);
    return terms;
  }
  const moves: [Scenario, number][] = kind === "delta" ? [[base, 1]] : bumps[Number(second)].terms();
  for (const [scenario, weight] of moves) terms.push([yield* plan.delta(scenario, Number(first) - 1), weight]);
  return terms;
}

/** The wanted Greeks, by name, after the price; the rest are 0. */
export function* multiAssetGreeks(
  base: Scenario,
  payoff: MultiAssetPayoff,
  strike: number,
  isWanted: (name: string) => boolean,
  { deterministic }: Tolerances,
  sampling: Sampling,
): Task<Map<string, number | Error>> {
  const { covariance, isCertain } = mixtureOf(base);
  const basePlan = yield* planFor(base, payoff, strike);
  // Where nothing is random there are no points to share, and a bump that adds randomness needs a plan of its own.
  const plan: Plan = !isCertain
    ? basePlan
    : {
        bound: Infinity,
        width: 0,
        *estimator(scenario) {
          return yield* (yield* planFor(scenario, payoff, strike)).estimator(scenario);
        },
      };
  const price = yield* basePlan.estimator(base);
  const nanoseconds = Math.max(4e6, budgetsOf(base, payoff).digits);
  const onGrid = yield* gridValue(price, { wanted: (value) => deterministic.allowed(value, price.unit), nanoseconds });
  const hasGrid = onGrid.error <= 1e-5 * Math.abs(onGrid.value) + 1e-9 * price.unit;
  const rough = hasGrid
    ? onGrid.value
    : (yield* simulate(integrandOf([price]), { ...sampling, samples: 1024, shifts: 32 }))[0].at(-1)!.value;
  const timeValue = Math.min(Math.abs(rough), plan.bound) + 1e-4 * price.unit;

  const assets = base.spots.length;
  const spotShare = hasGrid ? STEPS.gridSpot : STEPS.sampledSpot;
  const bumpsAt = (size: number): Bump[] =>
    bumpsOf(
      base,
      {
        order: 2,
        spot: size * spotShare * Math.min(1, Math.max(plan.width, isCertain ? 0.1 : 1e-3)),
        other: size * STEPS.other,
      },
      true,
    );
  const [bumps, wider] = [bumpsAt(1), bumpsAt(4)];
  const aim = Math.min(COARSEST_AIM, LOOSENING * (sampling.tolerance.relative || 1e-4));

  function* integrate(estimator: Estimator): Task<Approximation> {
    const within = (relative: number, value: number): number => relative * Math.max(Math.abs(value), estimator.unit);
    if (hasGrid) {
      const wanted = (value: number): number => within(Math.min(aim, LOOSENING * deterministic.relative), value);
      const result = yield* gridValue(estimator, {
        wanted,
        nanoseconds: 8 * nanoseconds,
        level: onGrid.level,
      });
      if (result.error <= within(aim, result.value)) return result;
    }
    const affordable = 2 ** Math.floor(Math.log2(TABLE_NANOSECONDS / bumps.length / costOf(estimator.parts)));
    const samples = sampling.samples ?? Math.min(2 ** 22, Math.max(1024, affordable));
    const tolerance = { ...sampling.tolerance, allowed: (value: number) => within(aim, value) };
    return (yield* simulate(integrandOf([estimator]), { ...sampling, samples, tolerance }))[0].at(-1)!;
  }

  /** What the Greek would be if a large move in its input changed the price by the time value. */
  function naturalSize(bump: Bump): number {
    const order = bump.name.startsWith("gamma") ? 2 : 1;
    const share = /^(delta|gamma)/.test(bump.name)
      ? spotShare / assets
      : STEPS.other / (/\d$/.test(bump.name) ? assets : 1);
    return timeValue * share ** order * bump.terms().reduce((sum, [, weight]) => sum + Math.abs(weight), 0);
  }

  // On the edge of the valid models a derivative can be infinite, which shows as a dependence on the step.
  const spectrum = eigenpairs(covariance);
  const isOnEdge = !(spectrum[assets - 1].value > 1e-3 * spectrum[0].value);
  function* greek(row: number): Task<number> {
    const size = naturalSize(bumps[row]);
    const at = function* (set: readonly Bump[]): Task<Approximation> {
      return yield* integrate(sumOf(yield* termsOf(set[row], set, base, plan), size));
    };
    const { value, error } = yield* at(bumps);
    const limit = LOOSENING * aim * Math.max(Math.abs(value), size);
    if (!(error <= limit)) {
      throw new NoAnswerError(
        `The tolerance was not met: the estimate is ${show(value, 6)} ± ${show(error, 2)}. Raise samples.`,
      );
    }
    const check = isOnEdge ? yield* at(wider) : undefined;
    if (check && Math.abs(check.value - value) > 3 * limit + check.error)
      throw new NoAnswerError("This sensitivity does not exist: the price has a kink or a step at these inputs.");
    return value;
  }

  const greeks = new Map<string, number | Error>();
  for (const [row, { name }] of bumps.entries()) {
    try {
      greeks.set(name, row > 0 && isWanted(name) ? yield* greek(row) : 0);
    } catch (failure) {
      if (!(failure instanceof InputError || failure instanceof NoAnswerError)) throw failure;
      greeks.set(name, failure);
    }
    if (isWanted(name)) yield;
  }
  return greeks;
}
