/** What a contract pays on a path, and the control variate that goes with it. */
import { type Vector, tabulate } from "../../math/matrix";
import { allocate, place, withScratch } from "../../math/scratch";
import type { Model } from "../../models/model";
import { type Market, type Terminal, terminal } from "../../models/terminal";
import type { Asian, Barrier, Lookback } from "../../payoffs/path";
import { type Side, signOf } from "../../payoffs/side";
import { canHideRevival } from "../european/jump-series";
import { geometricAverage } from "../lattice/geometric-asian";
import { hestonAverage } from "./heston-average";
import { kernels } from "./kernels";
import { type Contract, type Payout, linearControl, option, optionOn } from "./payout";
import { expectedPrices } from "./process";
import { widthOf } from "./spectrum";

export interface Vanilla {
  readonly kind: "european" | "digital";
  readonly side: Side;
}

export type SampledPayoff = Vanilla | Asian | Lookback | Barrier;

function vanilla(end: Terminal, forward: number, expiry: number, { kind, side }: Vanilla): Contract {
  const { discount } = end;
  const sign = signOf(side);
  const digital = (strike: number): Payout => ({
    write: (out, [last], count) => kernels.pathDigital(out, last, count, sign * forward, sign * strike, discount),
    exposure: { probability: discount },
    offset: 0,
    reach: discount,
    steps: [{ price: strike, height: discount }],
  });
  const european = (strike: number, tame: boolean): Payout =>
    tame && side === "call"
      ? { ...optionOn(end, "put", 0, forward, strike), offset: discount * (forward - strike) }
      : {
          ...optionOn(end, side, 0, forward, strike),
          control: tame ? undefined : linearControl(0, discount * forward, discount * forward),
        };
  return { times: [expiry], bind: () => (levels) => [levels], payout: kind === "digital" ? digital : european };
}

function asian(model: Model, market: Market, payoff: Asian, { discount, law }: Terminal): Contract {
  const { kind, side, times, pastAverage, pastCount } = payoff;
  const fixings = times.length + pastCount;
  const prices = expectedPrices(model, market, times);
  const weights = prices.map((price) => price / fixings);
  const future = discount * weights.reduce((sum, weight) => sum + weight);
  const meanLog = prices.reduce((sum, price) => sum + Math.log(price / market.spot), 0) / fixings;
  const isArithmetic = kind === "asian";
  // An arithmetic average's past only lowers the strike, so its control is on the fixings to come.
  const geometricTerms = isArithmetic ? { ...payoff, pastCount: 0, pastAverage: 0 } : payoff;
  const share = times.length / fixings;
  const [power, scale] = isArithmetic
    ? [1 / times.length, market.spot * Math.exp(meanLog / share)]
    : [1 / fixings, pastAverage ** (1 - share) * market.spot ** share * Math.exp(meanLog)];
  const stochastic = isArithmetic && market.expiry > 0 ? hestonAverage(model, times) : undefined;
  let geometric = stochastic
    ? { forward: scale * stochastic.mean, discount, law: stochastic.law }
    : model.dynamics.levy && geometricAverage(model, market, geometricTerms);
  // A control's mean must be sure, and the average's transform has no series to fall back on where it revives.
  const jumps = law.normalJumps;
  if (isArithmetic && jumps && jumps.count > 1 && withScratch(() => canHideRevival(jumps, 0.5))) geometric = undefined;

  const arithmeticPayout = (strike: number, tame: boolean): Payout => {
    const left = strike - (pastAverage * pastCount) / fixings;
    const byParity = side === "call" && (tame || left <= 0);
    const sampled = byParity ? "put" : side;
    const own = {
      ...option(sampled, 0, discount, discount * left, future),
      offset: byParity ? future - discount * left : 0,
    };
    if (left <= 0 || (tame && !geometric)) return own;
    if (!geometric) return { ...own, control: linearControl(0, discount, future) };
    return {
      ...own,
      control: {
        ...optionOn({ ...geometric, discount: discount * share }, sampled, 1, 1, left / share),
        guess: 1,
        biasLeft: stochastic && 0.25,
      },
    };
  };
  const geometricPayout = (strike: number, tame: boolean): Payout =>
    tame && side === "call" && geometric
      ? { ...optionOn(geometric, "put", 1, 1, strike), offset: discount * (geometric.forward - strike) }
      : {
          ...option(side, 1, discount, discount * strike, discount * scale),
          control: tame ? undefined : linearControl(0, discount, future),
        };
  return {
    times,
    payout: isArithmetic ? arithmeticPayout : geometricPayout,
    bind() {
      const table = place(weights);
      return (levels, count) => {
        const figures = tabulate(2, () => allocate(count));
        kernels.pathSum(figures[0], levels, table, times.length, count);
        if (geometric || !isArithmetic) kernels.pathProduct(figures[1], levels, times.length, count, power, scale);
        return figures;
      };
    },
  };
}

/** The last level, and the highest of the observed prices times each sign. */
function extremes(prices: Vector, signs: Vector, dates: number): Contract["bind"] {
  return () => {
    const tables = signs.map((sign) => place(prices.map((price) => sign * price)));
    return (levels, count) => [
      levels + (dates - 1) * count,
      ...tables.map((table) => {
        const highest = allocate(count);
        kernels.pathHighest(highest, levels, table, prices.length, count);
        return highest;
      }),
    ];
  };
}

function lookback(prices: Vector, spot: number, { side, times }: Lookback, { discount, law }: Terminal): Contract {
  const sign = -signOf(side);
  const last = discount * prices[prices.length - 1];
  const highest = discount * Math.max(spot, ...prices) * (1 + widthOf(law));
  const payout = (extreme: number, tame: boolean): Payout => {
    const record = discount * Math.max(sign * spot, sign * (extreme || spot));
    // The new record alone is bounded for a call, and the mean of the last price is known.
    const beaten = option("call", 1, discount, record, highest);
    if (tame) {
      const exposure = side === "call" ? { bounded: -record } : beaten.exposure;
      return { ...beaten, exposure, offset: record - sign * last };
    }
    return {
      write(out, figures, count) {
        beaten.write(out, figures, count);
        kernels.pathCombine(out, out, figures[0], count, -sign * last, record);
      },
      exposure: { growing: highest },
      offset: 0,
      reach: highest,
      control: linearControl(0, last, last),
    };
  };
  return { times, bind: extremes(prices, [sign], times.length), payout };
}

function barrier(model: Model, market: Market, payoff: Barrier, end: Terminal): Contract {
  const { side, lower, upper, knock } = payoff;
  const { discount, law } = end;
  const watchesExpiry = payoff.times.includes(market.expiry);
  const times = watchesExpiry ? payoff.times : [...payoff.times, market.expiry];
  const prices = expectedPrices(model, market, times);
  const forward = prices[times.length - 1];
  const levels = [lower, upper].filter((level) => level > 0 && level < Infinity);
  const rebate = discount * payoff.rebate;
  const payout = (strike: number, tame: boolean): Payout => {
    const plain = optionOn(end, side, 0, forward, strike);
    const room = side === "call" ? upper - strike : strike - lower;
    const cap = watchesExpiry && knock === "out" ? discount * Math.max(0, room) : Infinity;
    const reach = Math.min(cap, plain.reach);
    const step = rebate + Math.min(reach, discount * (Math.abs(forward - strike) + 2 * widthOf(law) * forward));
    return {
      write(out, figures, count) {
        plain.write(out, figures, count);
        kernels.pathKnock(out, out, figures[1], figures[2], count, lower || -1, upper, knock === "in", rebate);
      },
      exposure: {
        ...(cap < Infinity ? { bounded: cap > 0 ? discount * (side === "call" ? upper : strike) : 0 } : plain.exposure),
        probability: levels.length * step,
      },
      offset: 0,
      reach: reach + rebate,
      steps: levels.map((price) => ({
        price,
        height: Math.abs(discount * Math.max(0, signOf(side) * (price - strike)) - rebate),
      })),
      control: tame && side === "call" && cap < Infinity ? undefined : plain,
    };
  };
  return { times, bind: extremes(prices.slice(0, payoff.times.length), [1, -1], times.length), payout };
}

export function contractOf(model: Model, market: Market, payoff: SampledPayoff): Contract {
  const end = terminal(model, market);
  switch (payoff.kind) {
    case "asian":
    case "geometricAsian":
      return asian(model, market, payoff, end);
    case "lookback":
      return lookback(expectedPrices(model, market, payoff.times), market.spot, payoff, end);
    case "barrier":
      return barrier(model, market, payoff, end);
    default:
      return vanilla(end, end.forward, market.expiry, payoff);
  }
}
