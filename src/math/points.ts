import { INTEGER_ORIGIN } from "../kernels/lanes/scalar";
import * as pointKernels from "../kernels/points";
import { decodeBase64 } from "./base64";
import { accelerated, heap } from "./kernels";
import { type Address, reserve } from "./scratch";
import { SOBOL_DIMENSIONS, SOBOL_TABLE } from "./sobol-table";

const kernels = accelerated(pointKernels);

export type PointKind = "sobol" | "random";

/** Fills `out` with the points `first` … `first + count − 1`, one coordinate after another. Both are multiples of 4. */
export type PointSet = (out: Address, first: number, count: number) => void;

const directions = reserve(32 * SOBOL_DIMENSIONS);
let dimensionsReady = 0;
let table: Uint8Array | undefined;
let bitsRead = 0;

function readBits(count: number): number {
  table ??= decodeBase64(SOBOL_TABLE);
  let value = 0;
  for (let i = 0; i < count; i++, bitsRead++) value = 2 * value + ((table[bitsRead >> 3] >> (7 - (bitsRead & 7))) & 1);
  return value;
}

/** The next dimension's direction numbers, bit-reversed (Joe and Kuo's recurrence, mirrored). */
function nextDirections(): number[] {
  if (dimensionsReady === 0) return Array.from({ length: 32 }, (_, k) => 1 << k);
  const degree = readBits(4);
  const coefficients = readBits(degree - 1);
  const numbers: number[] = [];
  for (let k = 0; k < degree; k++) {
    let reversed = 0;
    for (let bit = 0; bit < k; bit++) reversed |= readBits(1) << bit;
    numbers.push(reversed | (1 << k));
  }
  for (let k = degree; k < 32; k++) {
    let next = numbers[k - degree] ^ (numbers[k - degree] << degree);
    for (let j = 1; j < degree; j++) if ((coefficients >> (degree - 1 - j)) & 1) next ^= numbers[k - j];
    numbers.push(next);
  }
  return numbers;
}

/** MurmurHash3's finaliser folded over the words, so that neighbouring seeds share nothing. */
function mix(...words: number[]): number {
  let x = 0x9e3779b9;
  for (const word of words) {
    x = Math.imul(x ^ word ^ (x >>> 15), 0x85ebca6b) + 0x6a09e667;
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    x ^= x >>> 16;
  }
  return x;
}

/** The `stream` of a pilot run. Estimates use streams from 0 up, so a pilot's points stay out of them. */
export const PILOT_STREAM = -1;

/**
 * Uniform points in the open unit cube; different streams of a seed are independent. Sobol coordinates past the
 * table's 1,024 are random.
 */
export function pointSet(kind: PointKind, dimensions: number, seed: number, stream: number): PointSet {
  const [keyA, keyB] = [1, 2].map((salt) => mix(salt, seed | 0, Math.floor(seed / 2 ** 32), stream));
  const sobolDimensions = kind === "sobol" ? Math.min(dimensions, SOBOL_DIMENSIONS) : 0;
  for (; dimensionsReady < sobolDimensions; dimensionsReady++) {
    heap.set(
      nextDirections().map((number) => number + INTEGER_ORIGIN),
      directions + 32 * dimensionsReady,
    );
  }
  return (out, first, count) => {
    if (sobolDimensions > 0) kernels.sobolPoints(out, directions, sobolDimensions, first, count, keyA, keyB);
    if (dimensions > sobolDimensions) kernels.randomPoints(out, sobolDimensions, dimensions, first, count, keyA, keyB);
  };
}

/** Writes the standard normal quantiles of `count` uniforms; `out` may be `uniforms`. */
export function toNormal(out: Address, uniforms: Address, count: number): void {
  kernels.normalPoints(out, uniforms, count);
}
