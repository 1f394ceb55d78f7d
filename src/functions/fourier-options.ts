import { InputError } from "../math/errors";
import { type Matrix, type Vector, squareMatrix } from "../math/matrix";
import { checkRange } from "../models/create";
import { type Range, between } from "../models/parameter";
import { type Option, numberOption, wordOption } from "./options";
import type { Raw } from "./text/assignments";
import { isList, toList, toNumber } from "./text/raw";

const LONGEST_LIST = 100;
const SCALE = between(1e-12, 1e12);

function numbersOf(raw: Raw, key: string, range: Range): Vector {
  const entries = toList(raw, key);
  if (entries.length === 0 || entries.length > LONGEST_LIST)
    throw new InputError(`${key} has ${entries.length} entries, but must have from 1 to ${LONGEST_LIST}.`);
  return entries.map((entry) => checkRange(key, toNumber(entry, key), range));
}

function listOption(help: string, range: Range): Option<Vector> {
  return { help, decode: (raw, key) => numbersOf(raw, key, range) };
}

/** A symmetric matrix, from the whole of it or from either triangle. */
function symmetricOf(raws: readonly Raw[], key: string): Matrix {
  if (raws.length > LONGEST_LIST)
    throw new InputError(`${key} has ${raws.length} rows, but the limit is ${LONGEST_LIST}.`);
  const rows = raws.map((row) => numbersOf(row, key, between(-1e12, 1e12)));
  const size = rows.length;
  if (rows.every((row, j) => row.length === j + 1))
    return squareMatrix(size, (j, k) => rows[Math.max(j, k)][Math.min(j, k)]);
  if (rows.every((row, j) => row.length === size - j))
    return squareMatrix(size, (j, k) => rows[Math.min(j, k)][Math.abs(j - k)]);
  const agree = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(a);
  if (rows.every((row, j) => row.length === size && row.every((entry, k) => agree(entry, rows[k][j])))) return rows;
  throw new InputError(`${key} must be a symmetric matrix, or one of its triangles.`);
}

const damping = listOption(
  "Power of the price that the contour runs through: above 1 for a call, below 0 for a put, or a list with one per asset. Optimised by default",
  between(-1e6, 1e6),
);

const scale: Option<Vector | Matrix> = {
  help: "Scale matrix of the Fourier sampler; a number or a list is its diagonal",
  decode: (raw, key) =>
    isList(raw) && raw.length > 1 && raw.some((row) => isList(row) && row.length > 1)
      ? symmetricOf(raw, key)
      : numbersOf(raw, key, SCALE),
};

/** The keys of `method=fourier` in the multi-asset `.RQMC` functions. */
export const fourierRqmcOptions = {
  sampler: wordOption("Law of the frequencies for method=fourier; paper is Samet and Ben Hammouda's Table 5.1", [
    "auto",
    "paper",
    "normal",
    "student",
    "laplace",
  ]),
  damping,
  scale,
  dof: numberOption("Degrees of freedom of sampler=student", between(0.02, 1e6)),
};

/** The keys of the `.IS` functions. */
export const importanceOptions = {
  method: wordOption("Inversion formula; auto is the damped Parseval identity", ["auto", "parseval", "gilpelaez"]),
  sampler: wordOption("Law of the frequencies", ["auto", "pareto", "exppower", "laplace", "dual"]),
  damping,
  epsilon: listOption("Tail ε of the Pareto density, proportional to (1 + |u|/scale)^(−1−ε)", between(0.02, 1000)),
  power: listOption("Power α of the density proportional to exp(−|u|^α/scale)", between(0.1, 10)),
  scale: listOption("The sampler's scale θ, or a list with one per dimension", SCALE),
};
