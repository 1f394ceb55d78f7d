/** The inner loops of conditional sampling. A row is `count` numbers, and `count` is a multiple of 4. */
import { normalCdf } from "./lanes/normal-cdf";
import { normalQuantile } from "./lanes/normal-quantile";
import {
  Lanes,
  WIDTH,
  abs,
  add,
  all,
  anyLane,
  atMost,
  both,
  div,
  either,
  exp,
  expm1,
  floor,
  gather,
  get,
  less,
  log,
  max,
  min,
  mul,
  mulAdd,
  neg,
  pick,
  put,
  read,
  spread,
  sub,
} from "./lanes/scalar";

/** out = coefficients[0] + Σ coefficients[k + 1] × row k, over the first `terms` rows. */
export function combineRows(out: i32, coefficients: i32, rows: i32, terms: i32, count: i32): void {
  for (let i = 0; i < count; i += 2 * WIDTH) {
    let first = spread(coefficients);
    let second = first;
    for (let k = 0, at = rows + i; k < terms; k++, at += count) {
      const coefficient = spread(coefficients + k + 1);
      first = mulAdd(coefficient, get(at), first);
      second = mulAdd(coefficient, get(at + WIDTH), second);
    }
    put(out + i, first);
    put(out + i + WIDTH, second);
  }
}

export function multiplyRows(out: i32, a: i32, b: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) put(out + i, mul(get(a + i), get(b + i)));
}

export function lesserOfRows(out: i32, a: i32, b: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) put(out + i, min(get(a + i), get(b + i)));
}

/** out += scale × a */
export function accumulateRow(out: i32, a: i32, scale: f64, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) put(out + i, mulAdd(get(a + i), all(scale), get(out + i)));
}

export function exponentiateRow(out: i32, a: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) put(out + i, exp(get(a + i)));
}

export function normalCdfRow(out: i32, a: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) put(out + i, normalCdf(get(a + i)));
}

/** Moves standard normal scores to shift + width × score, and adds the logarithm of the likelihood ratio. */
export function moveScores(out: i32, logWeights: i32, scores: i32, shift: f64, width: f64, count: i32): void {
  const logWidth = log(all(width));
  for (let i = 0; i < count; i += WIDTH) {
    const score = get(scores + i);
    const moved = mulAdd(score, all(width), all(shift));
    put(out + i, moved);
    const ratio = mulAdd(mul(sub(score, moved), add(score, moved)), all(0.5), logWidth);
    put(logWeights + i, add(get(logWeights + i), ratio));
  }
}

/** √W at normal scores. The table has log √W and its change per cell, at `perUnit` cells per unit from −`reach` on. */
export function clockRoots(out: i32, scores: i32, table: i32, reach: f64, perUnit: f64, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) {
    const position = mul(min(max(add(get(scores + i), all(reach)), all(0)), all(2 * reach - 1e-9)), all(perUnit));
    const cell = floor(position);
    const t = sub(position, cell);
    const index = add(cell, cell);
    const start = gather(table, index);
    const slope = gather(table + 1, index);
    const bend = sub(sub(gather(table + 2, index), start), slope);
    const twist = sub(sub(gather(table + 3, index), slope), add(bend, bend));
    put(out + i, exp(mulAdd(t, mulAdd(t, mulAdd(t, twist, sub(bend, twist)), slope), start)));
  }
}

/** Sums the legs `from` … `to − 1` at z into `sums`, and their slopes after it. `state` has each leg's log mean and loading. */
function sumLegs(sums: i32, legs: i32, state: i32, from: i32, to: i32, z: Lanes): void {
  let sum = all(1e-300);
  let slope = all(0);
  for (let j = from; j < to; j++) {
    const at = state + 3 * WIDTH * j;
    if (read(legs + 2 * j) == 0) {
      sum = add(sum, get(at + 2 * WIDTH));
    } else {
      const loading = get(at + WIDTH);
      const leg = exp(min(mulAdd(loading, mulAdd(loading, all(-0.5), z), get(at)), all(690)));
      sum = add(sum, leg);
      slope = mulAdd(leg, loading, slope);
    }
  }
  put(sums, sum);
  put(sums + WIDTH, slope);
}

/**
 * E[max(Σ long legs − Σ short legs, 0)] over one normal z, where leg j is exp(logMean + cz − c²/2). The `longs` come
 * first and have c ≥ 0, and the rest c ≤ 0, so there is one exercise boundary, which Newton's method finds on
 * log(long/short). The value is stationary there, so a rough boundary is enough. `legs` holds each leg's c/√W and the
 * multiple of its mean that is taken off as a control. If `share` ≥ 0, only that leg's share of the value is kept.
 */
export function basketValues(
  out: i32,
  legs: i32,
  size: i32,
  longs: i32,
  share: i32,
  logMeans: i32,
  roots: i32,
  work: i32,
  count: i32,
): void {
  const state = work + 4 * WIDTH;
  for (let i = 0; i < count; i += WIDTH) {
    let long = all(1e-300);
    let short = all(1e-300);
    let longSlope = all(0);
    let shortSlope = all(0);
    for (let j = 0; j < size; j++) {
      const logMean = get(logMeans + j * count + i);
      const loading = mul(spread(legs + 2 * j), get(roots + i));
      const mean = exp(logMean);
      put(state + 3 * WIDTH * j, logMean);
      put(state + 3 * WIDTH * j + WIDTH, loading);
      put(state + 3 * WIDTH * j + 2 * WIDTH, mean);
      if (j < longs) {
        long = add(long, mean);
        longSlope = mulAdd(mean, loading, longSlope);
      } else {
        short = add(short, mean);
        shortSlope = mulAdd(mean, loading, shortSlope);
      }
    }
    longSlope = div(longSlope, long);
    shortSlope = div(shortSlope, short);
    const guess = div(log(div(short, long)), max(sub(longSlope, shortSlope), all(1e-300)));
    let z = min(max(mulAdd(add(longSlope, shortSlope), all(0.5), guess), all(-100)), all(100));
    let low = all(-100);
    let high = all(100);
    for (let round = 0; round < 60; round++) {
      sumLegs(work, legs, state, 0, longs, z);
      sumLegs(work + 2 * WIDTH, legs, state, longs, size, z);
      const excess = log(div(get(work), get(work + 2 * WIDTH)));
      const slope = sub(div(get(work + WIDTH), get(work)), div(get(work + 3 * WIDTH), get(work + 2 * WIDTH)));
      const below = less(excess, all(0));
      low = pick(below, z, low);
      high = pick(below, high, z);
      const newton = min(max(sub(z, div(excess, max(slope, all(1e-300)))), all(-100)), all(100));
      const step = abs(sub(newton, z));
      const isNear = less(step, all(1e-3));
      const isInside = both(atMost(low, newton), atMost(newton, high));
      // Newton's steps can cycle where the legs have both signs, so in the end bisection takes over.
      z = pick(round < 10 ? either(isNear, isInside) : isNear, newton, mul(add(low, high), all(0.5)));
      if (!anyLane(atMost(all(1e-3), step))) break;
    }
    let value = all(0);
    for (let j = 0; j < size; j++) {
      const chance = sub(normalCdf(sub(get(state + 3 * WIDTH * j + WIDTH), z)), spread(legs + 2 * j + 1));
      const mean = get(state + 3 * WIDTH * j + 2 * WIDTH);
      value = mulAdd(j < longs ? mean : neg(mean), chance, value);
    }
    put(out + i, share < 0 ? value : mul(value, div(get(state + 3 * WIDTH * share + 2 * WIDTH), long)));
  }
}

function quantileInside(p: Lanes): Lanes {
  return normalQuantile(min(max(p, all(1e-300)), all(1 - 1.2e-16)));
}

/** Multiplies each weight by P(z < upper), and if `uniforms` is not 0 draws such a z. */
export function drawBelow(out: i32, weights: i32, upper: i32, uniforms: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) {
    const chance = normalCdf(get(upper + i));
    put(weights + i, mul(get(weights + i), chance));
    put(out + i, chance);
  }
  if (uniforms == 0) return;
  for (let i = 0; i < count; i += WIDTH) put(out + i, quantileInside(mul(get(out + i), get(uniforms + i))));
}

/** The same for −`floors` < z < upper. An interval in the upper tail is mirrored, which keeps its digits. */
export function drawBetween(out: i32, weights: i32, floors: i32, upper: i32, uniforms: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) {
    const mirrored = less(get(floors + i), get(upper + i));
    const start = normalCdf(neg(max(get(floors + i), get(upper + i))));
    const chance = max(sub(normalCdf(min(get(floors + i), get(upper + i))), start), all(0));
    put(weights + i, mul(get(weights + i), chance));
    if (uniforms == 0) {
      put(out + i, chance);
    } else {
      const u = get(uniforms + i);
      const z = quantileInside(mulAdd(pick(mirrored, sub(all(1), u), u), chance, start));
      put(out + i, pick(mirrored, neg(z), z));
    }
  }
}

/** Multiplies each weight by 1 − exp(−√W × depth), a call's or put's payoff over its larger leg. */
export function weighByDepth(weights: i32, depths: i32, roots: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) {
    const depth = mul(max(get(depths + i), all(0)), get(roots + i));
    put(weights + i, mul(get(weights + i), neg(expm1(neg(depth)))));
  }
}

/** Writes 1/√W, and √W after it. */
export function rootAndReciprocal(out: i32, roots: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) {
    put(out + i, div(all(1), get(roots + i)));
    put(out + count + i, get(roots + i));
  }
}
