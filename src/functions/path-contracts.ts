import { InputError, show } from "../math/errors";
import type { Model } from "../models/model";
import type { Market } from "../models/terminal";
import type { PathPayoff } from "../payoffs/path";
import { SIDES, type Side } from "../payoffs/side";
import { type Schedule, datesInput, timesOf } from "./dates-input";
import { type Inputs, PRICE, marketInputs, modelInput, numberInput, optional, wordInput } from "./input";
import { wholeNumber } from "./options";

/** The arguments of a path-dependent function before its options. Each contract has only some of them. */
export interface PathCase extends Market {
  readonly model: Model;
  readonly dates: Schedule;
  readonly strike?: number;
  readonly extreme?: number;
  readonly pastAverage?: number;
  readonly pastCount?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly knock?: "out" | "in";
  readonly rebate?: number;
}

/** What the `.PRICE`, `.GREEKS`, `.RQMC` and `.IS` functions of one path-dependent payoff share. */
export interface PathContract {
  /** The first part of the functions' ids. */
  readonly name: string;
  readonly kind: PathPayoff["kind"];
  /** A noun phrase, for descriptions. */
  readonly title: string;
  readonly inputs: Inputs<PathCase>;
  /** The argument in the strike's place. An `extreme` of 0 stands for the spot. */
  readonly along: "strike" | "extreme";
  /** Formula text for each input. */
  readonly example: readonly string[];
  payoff(terms: PathCase): PathPayoff;
}

const { spot, strike, expiry, rate, dividend } = marketInputs;
const leading = { model: modelInput, spot, strike, expiry, rate, dividend };
const EXAMPLE = ['"NIG(alpha=15, beta=-5, delta=0.5)"', "100", "100", "1", "5%", "2%"];

function distinct(times: number[]): number[] {
  return [...new Set(times)];
}

function asian(side: Side, kind: "asian" | "geometricAsian"): PathContract {
  return {
    name: `${kind === "asian" ? "" : "GEO"}ASIAN${side.toUpperCase()}`,
    kind,
    title: `${kind === "asian" ? "an arithmetic" : "a geometric"} Asian ${side}`,
    inputs: {
      ...leading,
      dates: datesInput,
      pastAverage: optional(
        numberInput(`${kind === "asian" ? "Average" : "Geometric average"} of the fixings already made`, PRICE),
        0,
      ),
      pastCount: optional(numberInput("Number of fixings already made", wholeNumber(0, 1_000_000)), 0),
    },
    along: "strike",
    example: [...EXAMPLE, "12", "", ""],
    payoff({ dates, expiry, pastAverage = 0, pastCount = 0 }) {
      if (pastCount > 0 !== pastAverage > 0) {
        throw new InputError(
          `pastAverage is ${show(pastAverage)} and pastCount is ${pastCount}, but they must be given together.`,
        );
      }
      const times = timesOf(dates, expiry);
      const repeated = times.find((time, index) => time > 0 && time === times[index - 1]);
      if (repeated !== undefined)
        throw new InputError(`dates has the time ${show(repeated)} twice, but each fixing must have its own.`);
      return { kind, side, times, pastAverage, pastCount };
    },
  };
}

function lookback(side: Side): PathContract {
  const extreme = optional(
    numberInput(`${side === "call" ? "Lowest" : "Highest"} price so far; blank or 0 for the spot`, PRICE),
    0,
  );
  return {
    name: `LOOKBACK${side.toUpperCase()}`,
    kind: "lookback",
    title: `a floating-strike lookback ${side}`,
    inputs: { model: modelInput, spot, extreme, expiry, rate, dividend, dates: datesInput },
    along: "extreme",
    example: [...EXAMPLE, "12"],
    payoff: ({ dates, expiry }) => ({ kind: "lookback", side, times: distinct([...timesOf(dates, expiry), expiry]) }),
  };
}

function barrier(side: Side): PathContract {
  return {
    name: `BARRIER${side.toUpperCase()}`,
    kind: "barrier",
    title: `a discretely monitored barrier ${side}`,
    inputs: {
      ...leading,
      lower: optional(numberInput("Lower barrier; blank or 0 for none", PRICE), 0),
      upper: optional(numberInput("Upper barrier; blank or 0 for none", PRICE), 0),
      dates: datesInput,
      knock: optional(wordInput("out (default) or in", ["out", "in"]), "out" as const),
      rebate: optional(numberInput("Paid at expiry if the option is knocked out, or never knocked in", PRICE), 0),
    },
    along: "strike",
    example: [...EXAMPLE, "80", "130", "4", '"out"', ""],
    payoff({ dates, expiry, lower = 0, upper = 0, knock = "out", rebate = 0 }) {
      if (upper > 0 && lower >= upper)
        throw new InputError(`lower is ${show(lower)}, but must be below upper, which is ${show(upper)}.`);
      return {
        kind: "barrier",
        side,
        times: distinct(timesOf(dates, expiry)),
        lower,
        upper: upper || Infinity,
        knock,
        rebate,
      };
    },
  };
}

function bermudan(side: Side): PathContract {
  return {
    name: `BERMUDAN${side.toUpperCase()}`,
    kind: "bermudan",
    title: `a Bermudan ${side}`,
    inputs: { ...leading, dates: datesInput },
    along: "strike",
    example: [...EXAMPLE, "12"],
    payoff: ({ dates, expiry }) => ({ kind: "bermudan", side, times: distinct([...timesOf(dates, expiry), expiry]) }),
  };
}

export const pathContracts: readonly PathContract[] = [
  ...SIDES.map((side) => asian(side, "asian")),
  ...SIDES.map((side) => asian(side, "geometricAsian")),
  ...SIDES.map(lookback),
  ...SIDES.map(barrier),
  ...SIDES.map(bermudan),
];
