import type { Model } from "../../models/model";
import { type Market, terminal } from "../../models/terminal";
import type { Asian, Barrier, Bermudan, Lookback, PathPayoff } from "../../payoffs/path";
import { type Side, signOf } from "../../payoffs/side";
import { europeanPrices } from "../european/european";
import type { Approximation } from "../tolerance";
import { geometricAverage } from "./geometric-asian";
import type { Recursion } from "./induction";
import { type LogPath, earlyExercise, knockOut, newExtreme, runningMean, runningSum } from "./recursions";
import { dualOf, processOf } from "./walk";

/** One path-dependent option under a Lévy model. A lookback's `strike` is its extreme so far. */
export interface PathOption<Payoff = PathPayoff> {
  readonly model: Model;
  readonly market: Market;
  readonly payoff: Payoff;
  readonly strike: number;
}

/** A price as a known part, plus multiples of expectations that need an induction. */
export interface Valuation {
  readonly known: Approximation;
  readonly parts: readonly (readonly [number, Recursion])[];
}

const EUROPEAN_TOLERANCE = 1e-12;

function exactly(value: number): Approximation {
  return { value, error: 0 };
}

function european({ model, market, payoff, strike }: PathOption): Approximation {
  return europeanPrices(terminal(model, market), payoff.side, [strike], EUROPEAN_TOLERANCE)[0];
}

/** The logarithm of the price over the strike for a put. For a call, its opposite, with the asset as numeraire. */
function logPath({ model, market, payoff, strike }: PathOption, side: Side, times = payoff.times): LogPath {
  const [levy, sign] = [processOf(model), -signOf(side)];
  return {
    process: side === "put" ? levy : dualOf(levy),
    start: sign * Math.log(market.spot / strike),
    carry: sign * (market.rate - market.dividend),
    times,
  };
}

/** The amount that a payoff of 1 in `logPath`'s terms stands for, and the rate at which it is discounted. */
function numeraire({ market, payoff, strike }: PathOption): { amount: number; rate: number } {
  return payoff.side === "put" ? { amount: strike, rate: market.rate } : { amount: market.spot, rate: market.dividend };
}

function asian(option: PathOption<Asian>, certain: boolean): Valuation {
  const { spot, expiry, rate, dividend } = option.market;
  const { side, times, pastAverage, pastCount } = option.payoff;
  const share = Math.exp(-rate * expiry) / (times.length + pastCount);
  const needed = times.length * option.strike + pastCount * (option.strike - pastAverage);
  const expected = times.reduce((sum, time) => sum + spot * Math.exp((rate - dividend) * time), 0);
  if (certain) return { known: exactly(share * Math.max(0, signOf(side) * (expected - needed))), parts: [] };
  return {
    known: exactly(side === "call" ? share * (expected - needed) : 0),
    parts: needed > 0 ? [[share * needed, runningSum(logPath({ ...option, strike: needed }, "put"))]] : [],
  };
}

/** The transform of a comb of peaks dies and revives, which can mislead a contour, so that case is an induction too. */
function geometricAsian(option: PathOption<Asian>, certain: boolean): Valuation {
  const { model, market, payoff, strike } = option;
  const average = geometricAverage(model, market, payoff);
  if (certain || strike === 0 || !processOf(model).comb)
    return { known: europeanPrices(average, payoff.side, [strike], EUROPEAN_TOLERANCE)[0], parts: [] };
  const future = payoff.times.length / (payoff.times.length + payoff.pastCount);
  const start = Math.log((payoff.pastAverage ** (1 - future) * market.spot ** future) / strike);
  return {
    known: exactly(payoff.side === "call" ? average.discount * (average.forward - strike) : 0),
    parts: [[average.discount * strike, runningMean({ ...logPath(option, "put"), start }, future)]],
  };
}

/** The payoff is what the extreme so far would give, plus what new extremes add. */
function lookback(option: PathOption<Lookback>): Valuation {
  const { spot, expiry, rate, dividend } = option.market;
  const { side, times } = option.payoff;
  const discount = Math.exp(-rate * expiry);
  const extreme = option.strike;
  const path = logPath(option, side === "call" ? "put" : "call");
  const amount = side === "call" ? extreme : spot * Math.exp((rate - dividend) * times[0]);
  return {
    known: exactly(signOf(side) * (spot * Math.exp(-dividend * expiry) - discount * extreme)),
    parts: [[discount * amount, newExtreme(path, side === "put")]],
  };
}

function barrier(option: PathOption<Barrier>): Valuation {
  const { spot, expiry, rate } = option.market;
  const { side, times, lower, upper, knock, rebate } = option.payoff;
  const cash = rebate * Math.exp(-rate * expiry);
  if (lower === 0 && upper === Infinity)
    return { known: knock === "out" ? european(option) : exactly(cash), parts: [] };

  const [low, high] = [Math.log(lower / spot), Math.log(upper / spot)];
  const watchesExpiry = times[times.length - 1] === expiry;
  const sign = knock === "out" ? 1 : -1;
  const parts: [number, Recursion][] = [];
  const { strike } = option;
  const canPay = side === "put" ? strike > (watchesExpiry ? lower : 0) : !watchesExpiry || strike < upper;
  if (canPay) {
    const path = logPath(option, side, watchesExpiry ? times : [...times, expiry]);
    const [from, to] = side === "put" ? [low, high] : [-high, -low];
    const { amount, rate: discounting } = numeraire(option);
    parts.push([sign * amount * Math.exp(-discounting * expiry), knockOut(path, from, to, times.length, "put")]);
  }
  if (rebate > 0) parts.push([-sign * cash, knockOut(logPath(option, "put"), low, high, times.length, "cash")]);
  return { known: knock === "out" ? exactly(cash) : european(option), parts };
}

/** Whether this is a Bermudan that loses nothing by waiting, by Jensen's inequality. */
export function isHeldToExpiry(option: PathOption): boolean {
  const { market, payoff, strike } = option;
  const carry = -signOf(payoff.side) * (market.rate - market.dividend);
  return payoff.kind === "bermudan" && strike > 0 && numeraire(option).rate <= 0 && carry <= 0;
}

function bermudan(option: PathOption<Bermudan>): Valuation {
  const { side, times } = option.payoff;
  const { amount, rate } = numeraire(option);
  const path = logPath(option, side);
  if (option.strike === 0) {
    const best = Math.max(...times.map((time) => amount * Math.exp(-rate * time)));
    return { known: exactly(best), parts: [] };
  }
  if (times.length === 1 || isHeldToExpiry(option)) return { known: european(option), parts: [] };
  return { known: exactly(0), parts: [[amount * Math.exp(-rate * times[0]), earlyExercise(path, rate)]] };
}

/** The price when the asset follows its forward. */
function certainPrice({ market, payoff, strike }: PathOption<Exclude<PathPayoff, Asian>>): number {
  const { spot, expiry, rate, dividend } = market;
  const priceAt = (time: number): number => spot * Math.exp((rate - dividend) * time);
  const paid = (time: number, level: number): number =>
    Math.exp(-rate * time) * Math.max(0, signOf(payoff.side) * (priceAt(time) - level));
  const prices = payoff.times.map(priceAt);
  if (payoff.kind === "bermudan") return Math.max(...payoff.times.map((time) => paid(time, strike)));
  if (payoff.kind === "lookback")
    return paid(expiry, (payoff.side === "call" ? Math.min : Math.max)(strike, ...prices));
  const isHit = prices.some((price) => price <= payoff.lower || price >= payoff.upper);
  return isHit === (payoff.knock === "in") ? paid(expiry, strike) : payoff.rebate * Math.exp(-rate * expiry);
}

export function valuationOf(option: PathOption): Valuation {
  const { model, market, payoff } = option;
  const { certain } = terminal(model, market).law;
  switch (payoff.kind) {
    case "geometricAsian":
      return geometricAsian({ ...option, payoff }, certain);
    case "asian":
      return asian({ ...option, payoff }, certain);
    default:
      if (certain) return { known: exactly(certainPrice({ ...option, payoff })), parts: [] };
      if (payoff.kind === "lookback") return lookback({ ...option, payoff });
      return payoff.kind === "barrier" ? barrier({ ...option, payoff }) : bermudan({ ...option, payoff });
  }
}
