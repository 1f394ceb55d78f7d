/** The prices and Greeks of path-dependent options, by the method that suits the model. */
import { NoAnswerError } from "../math/errors";
import type { Task } from "../math/task";
import { settledGreeks } from "../methods/lattice/greeks";
import { latticePrice, priceAtLevel } from "../methods/lattice/price";
import type { PathOption } from "../methods/lattice/valuation";
import { Walk } from "../methods/lattice/walk";
import { accept, toleranceFor } from "../methods/tolerance";
import type { Scenario } from "../models/scenario";
import { requireOneAsset } from "../models/terminal";
import { timesOf } from "./dates-input";
import { type Named, isWanted } from "./greeks-function";
import type { PricingOptions } from "./options";
import type { PathCase, PathContract } from "./path-contracts";

export type PricedCase = PathCase & { readonly options: PricingOptions & { output?: string } };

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
  throw new NoAnswerError(
    `This ${model.family.name} model is not a Lévy process. ${contract.name}.PRICE takes BS, MERTON, KOU, VG, NIG, CGMY, and GH with horizon levy. EUROCALL.PRICE and EUROPUT.PRICE give a lower bound under any model.`,
  );
}

export function* pathPrices(
  contract: PathContract,
  one: PricedCase,
  strikes: readonly number[],
): Task<(number | Error)[]> {
  isDeterministic(contract, one);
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

/** With more dates than this, the Greeks make do with prices to the default tolerance. */
const FEW_DATES = 100;

export function* pathGreeks(contract: PathContract, one: PricedCase, strike: number): Task<Named | Error> {
  isDeterministic(contract, one);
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

  const { levy } = one.model.dynamics;
  const spread = Math.max(1e-5, Math.min(0.2, levy ? new Walk(levy, 1).spread(one.expiry) : 0));
  const other = Math.min(0.01, spread / 2);
  return yield* settledGreeks(
    scenarioOf(one),
    { value: accepted, error: Math.max(price.error / 10, 1e-15 * Math.max(one.spot, accepted)) },
    { spot: spread / 30, other, expiry: other * expiryScale(one) },
    (name) => isWanted(one.options.output, name),
    (scenario) => priceAtLevel(optionOf(contract, one, strike, scenario), price.level),
  );
}
