import { InputError, quote } from "../math/errors";
import type { Matrix, Vector } from "../math/matrix";
import { withValues } from "./create";
import type { Model } from "./model";

/** One number or word of a model: `rho`, `sigma2`, `corr1_2`, or `a1_2_3` where the parameter's name ends in a digit. */
export interface Entry {
  readonly name: string;
  readonly parameter: string;
  /** Zero-based: none, the asset, or the row and column. */
  readonly indices: readonly number[];
  readonly value: number | string;
}

export function entriesOf({ family, values }: Model): Entry[] {
  return Object.entries(family.parameters).flatMap(([parameter, { shape }]) => {
    const entry = (value: number | string, ...indices: number[]): Entry => {
      const joint = indices.length > 0 && /\d$/.test(parameter) ? "_" : "";
      return { name: parameter + joint + indices.map((index) => index + 1).join("_"), parameter, indices, value };
    };
    const value = values[parameter];
    if (typeof value !== "object") return value === undefined ? [] : [entry(value)];
    // A symmetric matrix is listed once, and a correlation without its diagonal of ones.
    const isListed = (i: number, j: number): boolean =>
      shape !== "perPair" || j > i || (j === i && parameter !== "corr");
    return value.flatMap((row, i) =>
      typeof row === "number" ? [entry(row, i)] : row.flatMap((cell, j) => (isListed(i, j) ? [entry(cell, i, j)] : [])),
    );
  });
}

export function entryNamed(model: Model, name: string): Entry {
  const entries = entriesOf(model);
  const found = entries.find((entry) => entry.name.toLowerCase() === name.trim().toLowerCase());
  if (found) return found;
  const known = new Set([...Object.keys(model.family.parameters), ...entries.slice(0, 12).map((entry) => entry.name)]);
  throw new InputError(
    `name is ${quote(name)}, but this ${model.family.name} model has: ${[...known].join(", ")}${entries.length > 12 ? ", …" : "."}`,
  );
}

/** The model with one number changed, on both sides of a symmetric matrix. */
export function withEntry(model: Model, { parameter, indices }: Entry, value: number): Model {
  const [row, column] = indices;
  const old = model.values[parameter];
  if (row === undefined) return withValues(model, { [parameter]: value });
  if (column === undefined)
    return withValues(model, { [parameter]: (old as Vector).map((cell, i) => (i === row ? value : cell)) });
  const isSymmetric = model.family.parameters[parameter].shape === "perPair";
  const isChanged = (i: number, j: number): boolean =>
    (i === row && j === column) || (isSymmetric && i === column && j === row);
  return withValues(model, {
    [parameter]: (old as Matrix).map((cells, i) => cells.map((cell, j) => (isChanged(i, j) ? value : cell))),
  });
}
