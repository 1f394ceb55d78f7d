/** The prices and Greeks of path-dependent options, by the method that suits the model. */
import { NoAnswerError } from "../math/errors";
import type { Task } from "../math/task";
import { bumpsOf } from "../methods/bump";
import { settledGreeks } from "../methods/lattice/greeks";
import { latticePrice, priceAtLevel } from "../methods/lattice/price";
import { oneSidedInSpot, sampledGreek } from "../methods/lattice/sampled-greeks";
import { type PathOption, isHeldToExpiry } from "../methods/lattice/valuation";
import { type PathOptions, pathIntegrand } from "../methods/paths/integrand";
import { widthOf } from "../methods/paths/spectrum";
import type { Integrand } from "../methods/sampling/integrand";
import { simulate } from "../methods/sampling/simulate";
import { accept, toleranceFor } from "../methods/tolerance";
import type { Scenario } from "../models/scenario";
import { requireOneAsset, terminal } from "../models/terminal";
import { signOf } from "../payoffs/side";
import { timesOf } from "./dates-input";
import { type Named, isWanted } from "./greeks-function";
import type { PricingOptions } from "./options";
import type { PathCase, PathContract } from "./path-contracts";
import { sampledPrices, samplingOf } from "./stream-function";

export type PricedCase = PathCase & { readonly options: PricingOptions & PathOptions & { output?: string } };

function scenarioOf({ model, spot, dividend, expiry, rate }: PathCase): Scenario {
  return { model, spots: [spot], dividends: [dividend], expiry, rate };
}

/** The case's option in a scenario. Listed dates stay where they are, except that one at expiry moves with it. */
function optionOf(contract: PathContract, one: PathCase, strike: number, scenario = scenarioOf(one)): PathOption {
  const { model, spots, dividends, expiry, rate } = scenario;
  const dates =
    "count" in one.dates
      ? one.dates
      : { times: timesOf(one.dates, one.expiry).map((time) => (time === one.expiry ? expiry : time)) };
  const payoff = contract.payoff({ ...one, expiry, dates });
  const isOutdone = payoff.side === "call" ? one.spot < strike : one.spot > strike;
  const followsSpot = payoff.kind === "lookback" && (strike === 0 || isOutdone);
  return {
    model,
    market: { spot: spots[0], dividend: dividends[0], expiry, rate },
    payoff,
    strike: followsSpot ? spots[0] : strike,
  };
}

function isDeterministic(contract: PathContract, { model, expiry }: PathCase): boolean {
  requireOneAsset(model);
  if (model.dynamics.levy || expiry === 0) return true;
  if (contract.kind !== "bermudan") return false;
  throw new NoAnswerError(
    `This ${model.family.name} model is not a Lévy process. ${contract.name}.PRICE takes BS, MERTON, KOU, VG, NIG, CGMY, and GH with horizon levy. EUROCALL.PRICE and EUROPUT.PRICE give a lower bound under any model.`,
  );
}

/** Strikes that share their paths. */
const MOST_ROWS = 64;

function* simulatedPrices(
  contract: PathContract,
  one: PricedCase,
  strikes: readonly number[],
): Task<(number | Error)[]> {
  const [payoff, sampling] = [contract.payoff(one), samplingOf(one.options)];
  const prices: (number | Error)[] = [];
  for (let first = 0; first < strikes.length; first += MOST_ROWS) {
    const some = strikes.slice(first, first + MOST_ROWS);
    prices.push(
      ...(yield* sampledPrices(yield* pathIntegrand(one.model, one, payoff, some, one.options, sampling), sampling)),
    );
  }
  return prices;
}

export function* pathPrices(
  contract: PathContract,
  one: PricedCase,
  strikes: readonly number[],
): Task<(number | Error)[]> {
  if (!isDeterministic(contract, one)) return yield* simulatedPrices(contract, one, strikes);
  const tolerance = toleranceFor("deterministic", one.options);
  const prices: (number | Error)[] = [];
  for (const strike of strikes) {
    prices.push(accept(yield* latticePrice(optionOf(contract, one, strike), tolerance), tolerance, one.spot));
    yield;
  }
  return prices;
}

/** The time over which the price can change much as the expiry moves: the expiry, or its gap from a date that stays. */
function expiryScale({ dates, expiry }: PathCase): number {
  const staying = "count" in dates ? [] : timesOf(dates, expiry).filter((time) => time < expiry);
  return expiry - Math.max(0, ...staying) || 1e-3;
}

/** The share of itself by which the spot must move to change the price much. */
function spreadOf(one: PathCase): number {
  const { law } = terminal(one.model, one);
  return law.certain ? 0.01 : Math.max(1e-5, Math.min(0.2, widthOf(law)));
}

/** With more dates than this, the Greeks make do with prices to the default tolerance. */
const FEW_DATES = 100;

function* latticeGreeks(contract: PathContract, one: PricedCase, strike: number): Task<Named | Error> {
  const option = optionOf(contract, one, strike);
  const asked = toleranceFor("deterministic", one.options);
  // Differences magnify the prices' errors.
  const share = option.payoff.times.length > FEW_DATES ? 1 : 0.01;
  const needed = toleranceFor("deterministic");
  const allowed = (value: number, unit: number): number =>
    Math.min(asked.allowed(value, unit), share * needed.allowed(value, unit));
  const price = yield* latticePrice(option, { ...asked, allowed });
  const accepted = accept(price, asked, one.spot);
  if (accepted instanceof Error) return accepted;

  // From a rate of 0 the worth of early exercise grows more slowly than the rate, but too abruptly for differences.
  const moved = isHeldToExpiry(option) ? { ...one, dates: { count: 1 } } : one;
  const spread = spreadOf(one);
  const other = Math.min(0.01, spread / 2);
  return yield* settledGreeks(
    scenarioOf(one),
    { value: accepted, error: Math.max(price.error / 10, 1e-15 * Math.max(one.spot, accepted)) },
    { spot: spread / 30, other, expiry: other * expiryScale(one) },
    (name) => isWanted(one.options.output, name),
    (scenario) => priceAtLevel(optionOf(contract, moved, strike, scenario), price.level),
  );
}

/** Of the simulated Greeks' prices, as a share of the spot. Most of it cancels in a difference. */
const GREEKS_BIAS = 2e-5;
const ROUGH_SAMPLES = 4096;

function* simulatedGreeks(contract: PathContract, one: PricedCase, strike: number): Task<Named> {
  const sampling = samplingOf(one.options);
  const options = { bias: GREEKS_BIAS, ...one.options };
  const integrandIn = (scenario: Scenario): Task<Integrand> => {
    const option = optionOf(contract, one, strike, scenario);
    return pathIntegrand(option.model, option.market, option.payoff, [option.strike], options, sampling);
  };
  const base = scenarioOf(one);
  const [history] = yield* simulate(yield* integrandIn(base), { ...sampling, samples: ROUGH_SAMPLES });
  const { value, error, status } = history[history.length - 1];
  const doubt = status.startsWith("unreliable") ? (yield* simulatedPrices(contract, one, [strike]))[0] : undefined;

  // A barrier makes the payoff jump, and a short step would see few of the jumps.
  const step = contract.kind === "barrier" ? 0.06 : 0.02;
  const greeks = new Map<string, number | Error>();
  const sizes = { order: 2, spot: 2 * step * spreadOf(one), other: step, expiry: step * expiryScale(one) } as const;
  // Simulated paths count the moved spot among the extremes, which would put a kink inside a central difference.
  const { strike: extreme, payoff } = optionOf(contract, one, strike);
  const isKinked = payoff.kind === "lookback" && extreme === strike && Math.abs(extreme / one.spot - 1) < sizes.spot;
  const inwards = isKinked ? oneSidedInSpot(base, signOf(payoff.side) * sizes.spot * one.spot) : [];
  for (const central of bumpsOf(base, sizes, false)) {
    const { name } = central;
    const bump = inwards.find((other) => other.name === name) ?? central;
    const negligible = (weights: number): number =>
      (Math.abs(value) + error) * weights * (name === "gamma" ? step * step : step / 10);
    if (!isWanted(one.options.output, name)) greeks.set(name, 0);
    else if (doubt instanceof Error) greeks.set(name, doubt);
    else if (name === "price") greeks.set(name, (yield* simulatedPrices(contract, one, [strike]))[0]);
    else greeks.set(name, yield* sampledGreek(bump, integrandIn, negligible, sampling));
  }
  return greeks;
}

export function pathGreeks(contract: PathContract, one: PricedCase, strike: number): Task<Named | Error> {
  return (isDeterministic(contract, one) ? latticeGreeks : simulatedGreeks)(contract, one, strike);
}
