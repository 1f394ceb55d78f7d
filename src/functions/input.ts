import { InputError } from "../math/errors";
import { checkRange } from "../models/create";
import type { Model } from "../models/model";
import { RATE, type Range, between } from "../models/parameter";
import type { Filled, Grid } from "./cell";
import type { Raw } from "./text/assignments";
import { parseModel } from "./text/model-text";
import { parseNumber, parseYears } from "./text/number";
import { describe, rawOf, toList, toNumber, toWord } from "./text/raw";

interface Described {
  /** One line, for Excel's tooltip and the reference. */
  readonly help: string;
  readonly optional?: boolean;
}

/** An argument that is one value per case, so that a range of them broadcasts. */
export interface SingleInput<Value> extends Described {
  readonly kind: "single";
  decode(cell: Filled, name: string): Value;
  /** What an optional argument is when blank or omitted. A blank in any other gives a blank result. */
  readonly fallback?: Value;
  /** Desktop Excel may send a blank as 0, so a 0 is a blank too: among several cells, or alone if optional. */
  readonly zeroIsBlank?: boolean;
}

/** An argument that is read as a whole and serves every case. An omitted optional one is decoded as one blank cell. */
export interface WholeInput<Value> extends Described {
  readonly kind: "whole";
  decode(grid: Grid, name: string): Value;
  /** For an options argument: each key, and what it takes. */
  readonly keys?: Readonly<Record<string, { readonly help: string; readonly words?: readonly string[] }>>;
}

export type Input<Value> = SingleInput<Value> | WholeInput<Value>;

/** The arguments of a function, in order, by name. */
export type Inputs<Case> = { readonly [Name in keyof Case]: Input<Case[Name]> };

export function numberInput(help: string, range: Range, parse = parseNumber): SingleInput<number> {
  return { kind: "single", help, decode: (cell, name) => checkRange(name, toNumber(cell, name, parse), range) };
}

export function wordInput<const Word extends string>(help: string, words: readonly Word[]): SingleInput<Word> {
  return { kind: "single", help, decode: (cell, name) => toWord(cell, name, words), zeroIsBlank: true };
}

export function optional<Value, Fallback>(
  input: SingleInput<Value>,
  fallback: Fallback,
): SingleInput<Value | Fallback> {
  return { ...input, optional: true, fallback };
}

/** One row or one column, handed to `decode` entry by entry with blanks as `null`. */
export function listInput<Value>(
  help: string,
  decode: (entries: readonly Raw[], name: string) => Value,
): WholeInput<Value> {
  return { kind: "whole", help, decode: (grid, name) => decode(toList(rawOf(grid, name), name), name) };
}

export const POSITIVE_PRICE: Range = {
  description: "above 0",
  contains: (value) => value >= 1e-100 && value <= 1e100,
  slip: (value) => (value > 0 ? "Prices run from 1e-100 to 1e100." : undefined),
};
export const PRICE: Range = {
  ...POSITIVE_PRICE,
  description: "0 or more",
  contains: (value) => value === 0 || POSITIVE_PRICE.contains(value),
};
export const YEARS: Range = {
  ...between(0, 100),
  description: "between 0 and 100 years",
  slip: (value) =>
    value > 100 ? 'Is it a date, or a count of days? Use YEARFRAC, or a tenor such as "30D".' : undefined,
};

export const modelInput: SingleInput<Model> = {
  kind: "single",
  help: 'Model text, such as "BS(sigma=0.2)", or a cell with a .MODEL function',
  decode(cell, name) {
    if (typeof cell === "string") return parseModel(cell);
    throw new InputError(`${name} is ${describe(cell)}, but must be model text such as "BS(sigma=0.2)".`);
  },
  zeroIsBlank: true,
};

/** The five arguments that the specification calls the market. */
export const marketInputs = {
  spot: { ...numberInput("Price of the asset today", POSITIVE_PRICE), zeroIsBlank: true } as SingleInput<number>,
  strike: { ...numberInput("Strike", PRICE), zeroIsBlank: true } as SingleInput<number>,
  expiry: numberInput('Time to expiry in years, or a tenor such as "3M"', YEARS, parseYears),
  rate: numberInput("Continuously compounded zero rate to expiry", RATE),
  dividend: optional(numberInput("Continuously compounded dividend yield; blank for 0", RATE), 0),
};
