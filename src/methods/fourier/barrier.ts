/** Belomestny, Chen and Wang, section 5: discrete monitoring as one integral over the increments' frequencies. */
import { NoAnswerError } from "../../math/errors";

import type { Model } from "../../models/model";
import { type Market, terminal } from "../../models/terminal";
import { type Box, knownForms, payingPart } from "../../payoffs/expansions";
import type { Barrier } from "../../payoffs/path";
import { intervalFactor, pathTransform } from "../../payoffs/transforms";
import { type Contract, europeanContract } from "./contracts";
import { independentLaw } from "./laws";
import type { Part } from "./parseval";

/** The variance grows geometrically with the dates, and has long been useless by then. */
const MOST_DATES = 32;

const scaled = (part: Part, factor: number): Part => ({ ...part, weight: part.weight * factor });

const auxiliary = (...parts: Part[]): Part[] => parts.map((part) => ({ ...part, isAuxiliary: true }));

/** The discounted payoff, 1 or an option's, on the paths that stay between the barriers. */
function surviving(model: Model, market: Market, barrier: Barrier, option: Box["option"]): Part {
  const { spot, expiry, rate, dividend } = market;
  const { lower, upper, times } = barrier;
  const forwardAt = (time: number): number => spot * Math.exp((rate - dividend) * time);
  // Cash, or the asset itself, is as good as paid at the last date. Only a strike needs a further step to expiry.
  const dates = option?.strike && times.at(-1) !== expiry ? [...times, expiry] : times;
  const isWatched = dates === times;
  const last = payingPart({ lower: [isWatched ? lower : 0], upper: [isWatched ? upper : Infinity], option });
  const end = dates[dates.length - 1];
  const factors = [
    ...dates.slice(0, -1).map((time) => intervalFactor(forwardAt(time), lower, upper)),
    intervalFactor(forwardAt(end), last.lower[0], last.upper[0], option),
  ];
  const law = independentLaw(
    model,
    dates.map((time, j) => model.dynamics.law(time - (dates[j - 1] ?? 0))),
  );
  const weight = Math.exp(-rate * expiry) * (option ? forwardAt(expiry) / forwardAt(end) : 1);
  if (last.lower[0] >= last.upper[0]) return { law, weight, forms: knownForms(0) };
  return { law, weight, forms: [{ known: 0, weight: 1, transform: pathTransform(factors) }] };
}

export function barrierContract(model: Model, market: Market, barrier: Barrier, strike: number): Contract {
  const { side, times, lower, upper, knock, rebate } = barrier;
  const option = { side, strike };
  const { discount, law } = terminal(model, market);
  const {
    parts: [plain],
    unit,
    bounds,
  } = europeanContract(model, market, side, strike, false);
  const cash = { ...plain, forms: knownForms(1), weight: discount * rebate };
  const terms = { unit, bounds: [0, bounds[1] + discount * rebate] } as const;

  const isUnbounded = lower === 0 && upper === Infinity;
  if (!isUnbounded && !model.dynamics.levy && market.expiry > 0) {
    throw new NoAnswerError(
      `${model.family.name} is no Lévy process, and a barrier's transform needs independent increments. Use BARRIER${side.toUpperCase()}.RQMC.`,
    );
  }
  if (isUnbounded || law.certain) {
    const prices = times.map((time) => market.spot * Math.exp((market.rate - market.dividend) * time));
    const survives = prices.every((price) => price > lower && price < upper);
    return { ...terms, parts: [survives === (knock === "out") ? plain : cash] };
  }
  if (times.length > MOST_DATES) {
    throw new NoAnswerError(
      `dates has ${times.length} times, and beyond ${MOST_DATES} this estimator's variance makes it useless. Use BARRIER${side.toUpperCase()}.PRICE or .RQMC.`,
    );
  }
  const alive = surviving(model, market, barrier, option);
  const survival = scaled(surviving(model, market, barrier, undefined), rebate);
  const kind = lower > 0 && upper < Infinity ? "doubleBarrier" : "barrier";
  return {
    ...terms,
    kind,
    parts:
      knock === "out"
        ? [alive, ...auxiliary(cash, scaled(survival, -1))]
        : [scaled(alive, -1), ...auxiliary(plain, survival)],
  };
}
