import { InputError, NoAnswerError, show } from "../math/errors";
import { type Vector, tabulate } from "../math/matrix";
import { MOST_ASSETS } from "../models/assets";
import { checkRange } from "../models/create";
import type { Model } from "../models/model";
import { RATE, type Range, between } from "../models/parameter";
import type { Scenario } from "../models/scenario";
import type { MultiAssetPayoff } from "../payoffs/multi-asset";
import { SIDES, type Side } from "../payoffs/side";
import {
  type Inputs,
  POSITIVE_PRICE,
  PRICE,
  type WholeInput,
  listInput,
  marketInputs,
  modelInput,
  numberInput,
} from "./input";
import { parseValue } from "./text/assignments";
import { toList, toNumber } from "./text/raw";

/** The arguments of a multi-asset function before its options. Each contract has only some of them. */
export interface MultiAssetCase {
  readonly model: Model;
  readonly spot: Vector;
  readonly strike?: number;
  readonly level?: Vector;
  readonly expiry: number;
  readonly rate: number;
  readonly dividend: Vector;
  readonly weights?: Vector;
  readonly lower?: Vector;
  readonly upper?: Vector;
}

/** What the `.PRICE`, `.GREEKS`, `.RQMC` and `.IS` functions of one multi-asset payoff share. */
export interface MultiAssetContract {
  /** The first part of the functions' ids. */
  readonly name: string;
  /** A noun phrase, for descriptions. */
  readonly title: string;
  readonly inputs: Inputs<MultiAssetCase>;
  /** Absent where there is no strike. */
  readonly along?: "strike";
  /** Formula text for each input. */
  readonly example: readonly string[];
  payoff(terms: MultiAssetCase): MultiAssetPayoff;
}

/** One number per asset. Where `blank` is given, it stands for a blank entry, and a wholly blank list is empty. */
function perAssetInput(help: string, range: Range, blank?: number): WholeInput<Vector> {
  const input = listInput(help, (cells, name) => {
    const entries =
      cells.length === 1 && typeof cells[0] === "string" ? toList(parseValue(cells[0], name), name) : cells;
    if (entries.length > MOST_ASSETS)
      throw new InputError(`${name} has ${entries.length} assets, but the limit is ${MOST_ASSETS}.`);
    if (blank !== undefined && entries.every((entry) => entry === null)) return [];
    if (entries.length === 0) throw new InputError(`${name} is an empty list.`);
    return entries.map((entry, j) => {
      const label = entries.length > 1 ? `${name} entry ${j + 1}` : name;
      return checkRange(label, toNumber(entry ?? blank ?? null, label), range);
    });
  });
  return { ...input, optional: blank !== undefined };
}

/** The list for as many assets as there are spots. One number serves every asset, as `absent` does for no list. */
function matching(name: string, list: Vector | undefined, spots: Vector, absent: number): Vector {
  if (!list || list.length <= 1) return tabulate(spots.length, () => list?.[0] ?? absent);
  if (list.length === spots.length) return list;
  throw new InputError(`spot has ${spots.length} assets, but ${name} has ${list.length}.`);
}

export function scenarioOf({ model, spot, dividend, expiry, rate }: MultiAssetCase): Scenario {
  const { assets = spot.length, joint } = model.dynamics;
  if (!joint) {
    throw new NoAnswerError(
      `${model.family.name} is a one-asset model, for functions such as EUROCALL.PRICE. For several assets use BS.MODEL, VG.MODEL, NIG.MODEL or GH.MODEL.`,
    );
  }
  if (assets !== spot.length) throw new InputError(`spot has ${spot.length} assets, but model has ${assets}.`);
  return { model, spots: spot, dividends: matching("dividend", dividend, spot, 0), expiry, rate };
}

const { strike, expiry, rate } = marketInputs;
const spot = perAssetInput("Prices of the assets today, in a row or a column", POSITIVE_PRICE);
const dividend = perAssetInput("Dividend yields: one for all assets, or one each; blank for 0", RATE, 0);
const leading = { model: modelInput, spot, strike, expiry, rate, dividend };
const anyStrike = numberInput("Strike; it may be 0 or negative", between(-1e100, 1e100));
const MODEL_EXAMPLE = '"BS(sigma=[0.2,0.3], corr=0.5)"';
const EXAMPLE = [MODEL_EXAMPLE, "{100,105}", "100", "1", "5%", "2%"];

function basket(side: Side): MultiAssetContract {
  return {
    name: `BASKET${side.toUpperCase()}`,
    title: `a ${side} on a weighted sum of assets`,
    inputs: {
      ...leading,
      strike: anyStrike,
      weights: perAssetInput("Weights, of any sign and not rescaled; equal by default", between(-1e50, 1e50), 0),
    },
    along: "strike",
    example: [...EXAMPLE, "{0.5,0.5}"],
    payoff({ spot, weights: given }) {
      // Desktop Excel may send blanks as zeros, which must not price an empty basket.
      if (given?.length && given.every((weight) => weight === 0))
        throw new InputError("weights are all 0. Leave the argument out for equal weights.");
      return { kind: "basket", side, weights: matching("weights", given, spot, 1 / spot.length) };
    },
  };
}

function spread(side: Side): MultiAssetContract {
  return {
    name: `SPREAD${side.toUpperCase()}`,
    title: `a ${side} on the first asset less the others`,
    inputs: { ...leading, strike: anyStrike },
    along: "strike",
    example: [MODEL_EXAMPLE, "{100,90}", "10", "1", "5%", "2%"],
    payoff: ({ spot }) => ({ kind: "basket", side, weights: spot.map((_, j) => (j === 0 ? 1 : -1)) }),
  };
}

function rainbow(side: Side, on: "min" | "max"): MultiAssetContract {
  return {
    name: `${side}ON${on}`.toUpperCase(),
    title: `a ${side} on the ${on === "min" ? "lowest" : "highest"} of several assets`,
    inputs: leading,
    along: "strike",
    example: EXAMPLE,
    payoff: () => ({ kind: "rainbow", side, on }),
  };
}

const cashPut: MultiAssetContract = {
  name: "CONPUT",
  title: "a cash-or-nothing put, which pays 1 if every asset ends below the strike",
  inputs: leading,
  along: "strike",
  example: EXAMPLE,
  payoff: () => ({ kind: "cashPut" }),
};

const conditionalCall: MultiAssetContract = {
  name: "CONDITIONALCALL",
  title: "a call on the first asset that pays only if every asset ends inside its bounds",
  inputs: {
    ...leading,
    lower: perAssetInput("Lower bounds, one per asset; blank or 0 for none", PRICE, 0),
    upper: perAssetInput("Upper bounds, one per asset; blank or 0 for none", PRICE, 0),
  },
  along: "strike",
  example: [...EXAMPLE, "{0,90}", "{0,130}"],
  payoff(terms) {
    const lower = matching("lower", terms.lower, terms.spot, 0);
    const upper = matching("upper", terms.upper, terms.spot, 0).map((bound) => bound || Infinity);
    const crossed = lower.findIndex((bound, j) => bound >= upper[j]);
    if (crossed >= 0) {
      throw new InputError(
        `lower is ${show(lower[crossed])} for asset ${crossed + 1}, but must be below upper, which is ${show(upper[crossed])}.`,
      );
    }
    return { kind: "conditionalCall", lower, upper };
  },
};

/** The payoffs that have a price. */
export const multiAssetContracts: readonly MultiAssetContract[] = [
  ...SIDES.map(basket),
  ...SIDES.map(spread),
  ...SIDES.flatMap((side) => [rainbow(side, "min"), rainbow(side, "max")]),
  cashPut,
  conditionalCall,
];

export const jointCdfContract: MultiAssetContract = {
  name: "JOINTCDF",
  title: "the probability that every asset ends at or below its level",
  inputs: {
    model: modelInput,
    spot,
    level: perAssetInput("Levels, one per asset", POSITIVE_PRICE),
    expiry,
    rate,
    dividend,
  },
  example: [MODEL_EXAMPLE, "{100,105}", "{100,110}", "1", "5%", "2%"],
  payoff: ({ spot, level }) => ({ kind: "jointCdf", levels: matching("level", level, spot, 0) }),
};
