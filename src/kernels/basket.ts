/**
 * E[max(Σ long legs − Σ short legs, 0)] over one normal z, where a leg is its mean times exp(cz − c²/2). The `longs`
 * come first and have c ≥ 0, and the rest have c ≤ 0, so there is one exercise boundary. `legs` holds each leg's c/√W
 * and the multiple of its mean that is taken off as a control. Each stage is a pass of its own over the points,
 * because one long chain of exponentials and logarithms would leave the vector units idle.
 */
import { normalCdf } from "./lanes/normal-cdf";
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
  get,
  less,
  log,
  max,
  min,
  mul,
  mulAdd,
  pick,
  put,
  read,
  spread,
  sub,
} from "./lanes/scalar";

/** Writes the sum of the legs `from` … `to − 1` at z, or of their means, and a row later its logarithmic slope. */
function sumLegs(
  out: i32,
  legs: i32,
  from: i32,
  to: i32,
  logMeans: i32,
  means: i32,
  root: Lanes,
  z: Lanes,
  atMeans: boolean,
  count: i32,
): void {
  let sum = all(1e-300);
  let slope = all(0);
  for (let j = from; j < to; j++) {
    const loading = mul(spread(legs + 2 * j), root);
    let leg = get(means + j * count);
    if (!atMeans && read(legs + 2 * j) != 0)
      leg = exp(min(mulAdd(loading, mulAdd(loading, all(-0.5), z), get(logMeans + j * count)), all(690)));
    sum = add(sum, leg);
    slope = mulAdd(leg, loading, slope);
  }
  put(out, sum);
  put(out + count, div(slope, sum));
}

function inRange(z: Lanes): Lanes {
  return min(max(z, all(-100)), all(100));
}

/**
 * Writes the boundary by Newton's method on log(long/short), and works in the seven rows after it. The value is
 * stationary at the boundary, so the error that a last step of 1e-3 leaves is about 1e-13 of it.
 */
export function exerciseBoundaries(
  out: i32,
  legs: i32,
  size: i32,
  longs: i32,
  logMeans: i32,
  means: i32,
  roots: i32,
  count: i32,
): void {
  const lows = out + count;
  const highs = lows + count;
  const steps = highs + count;
  const long = steps + count;
  const short = long + 2 * count;
  const near = all(1e-3);
  for (let round = 0, isOpen = true; isOpen && round < 60; round++) {
    const isFirst = round == 0;
    for (let i = 0; i < count; i += WIDTH) {
      if (!isFirst && !anyLane(atMost(near, get(steps + i)))) continue;
      sumLegs(long + i, legs, 0, longs, logMeans + i, means + i, get(roots + i), get(out + i), isFirst, count);
      sumLegs(short + i, legs, longs, size, logMeans + i, means + i, get(roots + i), get(out + i), isFirst, count);
    }
    isOpen = isFirst;
    for (let i = 0; i < count; i += WIDTH) {
      if (!isFirst && !anyLane(atMost(near, get(steps + i)))) continue;
      const excess = log(div(get(long + i), get(short + i)));
      const move = div(excess, max(sub(get(long + count + i), get(short + count + i)), all(1e-300)));
      if (isFirst) {
        // This is the boundary if each side is one lognormal.
        put(out + i, inRange(sub(mul(add(get(long + count + i), get(short + count + i)), all(0.5)), move)));
        put(lows + i, all(-100));
        put(highs + i, all(100));
        put(steps + i, all(1));
        continue;
      }
      const z = get(out + i);
      const low = pick(less(excess, all(0)), z, get(lows + i));
      const high = pick(less(excess, all(0)), get(highs + i), z);
      const newton = inRange(sub(z, move));
      const step = abs(sub(newton, z));
      // Newton's steps can cycle where both sides move, so in the end bisection takes over.
      const isInside = both(atMost(low, newton), atMost(newton, high));
      const isTaken = round < 10 ? either(less(step, near), isInside) : less(step, near);
      put(out + i, pick(isTaken, newton, mul(add(low, high), all(0.5))));
      put(lows + i, low);
      put(highs + i, high);
      put(steps + i, step);
      if (anyLane(atMost(near, step))) isOpen = true;
    }
  }
}

export function basketValues(
  out: i32,
  legs: i32,
  size: i32,
  longs: i32,
  means: i32,
  roots: i32,
  boundaries: i32,
  count: i32,
): void {
  for (let i = 0; i < count; i += WIDTH) put(out + i, all(0));
  for (let j = 0; j < size; j++) {
    const sign = all(j < longs ? 1 : -1);
    for (let i = 0; i < count; i += WIDTH) {
      const chance = normalCdf(sub(mul(spread(legs + 2 * j), get(roots + i)), get(boundaries + i)));
      put(out + i, mulAdd(mul(sign, get(means + j * count + i)), sub(chance, spread(legs + 2 * j + 1)), get(out + i)));
    }
  }
}
