import { InputError, NoAnswerError, show } from "../../math/errors";
import type { Task } from "../../math/task";
import type { Scenario } from "../../models/scenario";
import { type Bump, type BumpSizes, bumpsOf } from "../bump";
import type { Approximation } from "../tolerance";

const MOST_HALVINGS = 7;
/** Where two steps agree this closely, their extrapolation is good to about the square of it. */
const AGREEMENT = 3e-4;
const AIM = 1e-6;
/** A Greek that is less certain than this share of itself is withheld. */
const WORST = 1e-3;

/** One Greek, from its bump at each halving of the step. `noise` is the error of one price. */
function* extrapolate(
  bumpAt: (halvings: number) => Bump,
  price: (scenario: Scenario) => Task<number>,
  noise: number,
): Task<number> {
  function* differenceAt(halvings: number): Task<Approximation> {
    let [value, error] = [0, 0];
    for (const [scenario, weight] of bumpAt(halvings).terms()) {
      value += weight * (yield* price(scenario));
      error += Math.abs(weight) * noise;
    }
    return { value, error };
  }

  let coarse = yield* differenceAt(0);
  const negligible = 100 * coarse.error;
  let best: Approximation = { value: NaN, error: Infinity };
  let previous: number | undefined;
  for (let halvings = 1; halvings <= MOST_HALVINGS; halvings++) {
    const fine = yield* differenceAt(halvings);
    const value = (4 * fine.value - coarse.value) / 3;
    const error = Math.abs(previous === undefined ? fine.value - coarse.value : value - previous);
    if (error < best.error) best = { value: Math.abs(value) < fine.error ? 0 : value, error };
    if (error <= (previous === undefined ? AGREEMENT : AIM) * Math.abs(value) + fine.error) break;
    [coarse, previous] = [fine, value];
  }
  if (best.error <= WORST * Math.abs(best.value) + negligible) return best.value;
  throw new NoAnswerError(
    `The price is not smooth enough here to have this sensitivity: differences give ${show(best.value, 4)} ± ${show(best.error, 2)}.`,
  );
}

/**
 * The wanted Greeks by central differences with Richardson's extrapolation; the rest are 0. Each step is halved until
 * its Greek settles, since a price near a barrier can bend on a far smaller scale than the asset's spread.
 */
export function* settledGreeks(
  base: Scenario,
  basePrice: Approximation,
  sizes: Required<Omit<BumpSizes, "order">>,
  isWanted: (name: string) => boolean,
  price: (scenario: Scenario) => Task<number>,
): Task<Map<string, number | Error>> {
  const bumps: Bump[][] = [];
  const bumpsAt = (halvings: number): Bump[] => {
    const [spot, other, expiry] = [sizes.spot, sizes.other, sizes.expiry].map((size) => size / 2 ** halvings);
    return (bumps[halvings] ??= bumpsOf(base, { order: 2, spot, other, expiry }, false));
  };
  // Delta shares its scenarios with gamma, and vega with a parameter.
  const keyOf = ({ model, ...market }: Scenario): string => JSON.stringify([model.values, market]);
  const prices = new Map<string, number>();
  function* remembered(scenario: Scenario): Task<number> {
    const key = keyOf(scenario);
    if (!prices.has(key)) prices.set(key, yield* price(scenario));
    return prices.get(key)!;
  }

  const greeks = new Map<string, number | Error>();
  for (const [index, { name }] of bumpsAt(0).entries()) {
    try {
      if (name === "price") greeks.set(name, basePrice.value);
      else if (!isWanted(name)) greeks.set(name, 0);
      else greeks.set(name, yield* extrapolate((halvings) => bumpsAt(halvings)[index], remembered, basePrice.error));
    } catch (failure) {
      if (!(failure instanceof InputError || failure instanceof NoAnswerError)) throw failure;
      greeks.set(name, failure);
    }
    yield;
  }
  return greeks;
}
