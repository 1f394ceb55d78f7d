/** Uniform and normal points. Each kernel fills `count` points per coordinate; `first` and `count` are multiples of 4. */
import { normalQuantile } from "./lanes/normal-quantile";
import {
  WIDTH,
  WORD_WIDTH,
  Words,
  allWords,
  get,
  put,
  putUniforms,
  readInteger,
  reverseBits,
  trailingZeros,
  wordAdd,
  wordLanes,
  wordMul,
  wordOr,
  wordShiftRight,
  wordXor,
} from "./lanes/scalar";

/** Wellons's "lowbias32" integer hash. */
function hash(words: Words): Words {
  let x = wordMul(wordXor(words, wordShiftRight(words, 16)), allWords(0x7feb352d));
  x = wordMul(wordXor(x, wordShiftRight(x, 15)), allWords(-0x7b935975));
  return wordXor(x, wordShiftRight(x, 16));
}

function coordinateKey(key: i32, dimension: i32): Words {
  return hash(wordAdd(hash(allWords(dimension + 1)), allWords(key)));
}

/**
 * Sobol points in Gray-code order with hash-based Owen scrambling (Burley, "Practical hash-based Owen scrambling",
 * with Vegdahl's hash). `directions` holds 32 bit-reversed direction numbers per dimension.
 */
export function sobolPoints(
  out: i32,
  directions: i32,
  dimensions: i32,
  first: i32,
  count: i32,
  keyA: i32,
  keyB: i32,
): void {
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const table = directions + 32 * dimension;
    let start = 0;
    for (let gray = first ^ (first >> 1); gray != 0; gray &= gray - 1)
      start ^= readInteger(table + trailingZeros(gray));
    const v0 = readInteger(table);
    const v1 = readInteger(table + 1);
    const lastLane = WORD_WIDTH == 1 ? 0 : v1;
    const shift = coordinateKey(keyA, dimension);
    const multiplier = wordOr(coordinateKey(keyB, dimension), allWords(1));
    let point = wordLanes(start, start ^ v0, start ^ v0 ^ v1, start ^ v1);
    for (let i = 0; i < count; i += WORD_WIDTH) {
      // Carries run from low bits to high, so on reversed bits each digit is permuted by the digits before it.
      let x = wordXor(point, wordMul(point, allWords(0x3d20adea)));
      x = wordMul(wordAdd(x, shift), multiplier);
      x = wordXor(x, wordMul(x, allWords(0x05526c56)));
      x = wordXor(x, wordMul(x, allWords(0x53a22864)));
      putUniforms(out + dimension * count + i, reverseBits(x));
      point = wordXor(point, allWords(lastLane ^ readInteger(table + trailingZeros(first + i + WORD_WIDTH))));
    }
  }
}

/** Counter-based pseudo-random points for the coordinates `from` ≤ dimension < `to`. */
export function randomPoints(out: i32, from: i32, to: i32, first: i32, count: i32, keyA: i32, keyB: i32): void {
  for (let dimension = from; dimension < to; dimension++) {
    const inner = coordinateKey(keyA, dimension);
    const outer = coordinateKey(keyB, dimension);
    let counter = wordLanes(first, first + 1, first + 2, first + 3);
    for (let i = 0; i < count; i += WORD_WIDTH) {
      putUniforms(out + dimension * count + i, hash(wordAdd(hash(wordXor(counter, inner)), outer)));
      counter = wordAdd(counter, allWords(WORD_WIDTH));
    }
  }
}

/** Standard normal quantiles of `count` uniforms; `out` may be `uniforms`. */
export function normalPoints(out: i32, uniforms: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) put(out + i, normalQuantile(get(uniforms + i)));
}
