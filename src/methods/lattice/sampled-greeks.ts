import { InputError, NoAnswerError, show } from "../../math/errors";
import { heap } from "../../math/kernels";
import { allocate, withScratch } from "../../math/scratch";
import type { Task } from "../../math/task";
import type { Scenario } from "../../models/scenario";
import type { Bump } from "../bump";
import type { Integrand } from "../sampling/integrand";
import { type Sampling, simulate } from "../sampling/simulate";
import type { Tolerance } from "../tolerance";

/** Sampling stops when a Greek's 95% error is this share of it. */
const AIM = 3e-3;
/** A Greek that is less certain than this is withheld. */
const WORST = 0.03;
/** Each of a dozen Greeks gets this share of a price's budget. */
const BUDGET_SHARE = 1 / 8;

/** Delta and gamma to second order, from spots on one side only. */
export function oneSidedInSpot(base: Scenario, step: number): Bump[] {
  return [
    { name: "delta", weights: [-1.5, 2, -0.5], power: 1 },
    { name: "gamma", weights: [2, -5, 4, -1], power: 2 },
  ].map(({ name, weights, power }) => ({
    name,
    terms: () => weights.map((weight, k) => [{ ...base, spots: [base.spots[0] + k * step] }, weight / step ** power]),
  }));
}

/** A weighted sum of integrands of one row, each evaluated at the same points. */
function combination(terms: readonly (readonly [Integrand, number])[], unit: number): Integrand {
  const sampled = terms.filter(([{ dimensions }]) => dimensions > 0);
  return {
    dimensions: Math.max(...terms.map(([{ dimensions }]) => dimensions)),
    cost: terms.reduce((sum, [{ cost }]) => sum + cost, 0) / BUDGET_SHARE,
    rows: [{ unit, offset: terms.reduce((sum, [{ rows }, weight]) => sum + weight * (rows[0].offset ?? 0), 0) }],
    bind() {
      const evaluations = sampled.map(([integrand]) => integrand.bind());
      return (uniforms, count, values, active) => {
        heap.fill(0, values, values + count);
        sampled.forEach(([{ dimensions }, weight], k) =>
          withScratch(() => {
            const [copy, own] = [allocate(dimensions * count), allocate(count)];
            heap.copyWithin(copy, uniforms, uniforms + dimensions * count);
            evaluations[k](copy, count, own, active);
            for (let i = 0; i < count; i++) heap[values + i] += weight * heap[own + i];
          }),
        );
      };
    },
  };
}

/**
 * One Greek as the mean of a difference on common points, so that it has an error bar of its own. `negligible` gives a
 * size of the Greek below which its error is judged in absolute terms, from the sum of the weights' sizes.
 */
export function* sampledGreek(
  bump: Bump,
  integrandIn: (scenario: Scenario) => Task<Integrand>,
  negligible: (weights: number) => number,
  sampling: Sampling,
): Task<number | Error> {
  try {
    const terms: [Integrand, number][] = [];
    for (const [scenario, weight] of bump.terms()) terms.push([yield* integrandIn(scenario), weight]);
    const unit = negligible(terms.reduce((sum, [, weight]) => sum + Math.abs(weight), 0));
    const size = (value: number): number => Math.max(Math.abs(value), unit);
    const tolerance: Tolerance = {
      relative: AIM,
      isOff: sampling.tolerance.isOff,
      allowed: (value) => AIM * size(value),
    };
    const [history] = yield* simulate(combination(terms, unit), { ...sampling, tolerance });
    const { value, error } = history[history.length - 1];
    if (error <= WORST * size(value)) return value;
    return new NoAnswerError(
      `The simulation gives only ${show(value, 3)} ± ${show(error, 2)} for ${bump.name}. Raise samples.`,
    );
  } catch (failure) {
    if (failure instanceof InputError || failure instanceof NoAnswerError) return failure;
    throw failure;
  }
}
