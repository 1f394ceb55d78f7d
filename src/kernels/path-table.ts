/** Inverse transform sampling from a table. */
import {
  INTEGER_ORIGIN,
  Lanes,
  WIDTH,
  all,
  anyLane,
  cubicAt,
  firstInteger,
  get,
  lastInteger,
  leadingBits,
  less,
  max,
  min,
  mul,
  mulAdd,
  nearest,
  pair,
  pick,
  put,
  read,
  readInteger,
  sub,
} from "./lanes/scalar";

/**
 * The quantiles of the uniforms at one address. A cell is five numbers: the probability at which it ends, and a cubic
 * in the distance from there. For each multiple of 1/`slots`, the guide says how far on the first cell near it lies,
 * so the search seldom takes a step (Chen and Asau).
 */
function search(at: i32, guide: i32, slots: i32): Lanes {
  const slot = mulAdd(get(at), all(slots), all(INTEGER_ORIGIN));
  let first = guide + readInteger(guide + firstInteger(slot));
  let last = guide + readInteger(guide + lastInteger(slot));
  while (read(first) <= read(at)) first += 5;
  while (read(last) <= read(at + WIDTH - 1)) last += 5;
  return cubicAt(first, last, sub(get(at), pair(first, last)));
}

/** Replaces each uniform by its quantile, times the same path's entry in `factors`. */
export function tableStep(uniforms: i32, factors: i32, count: i32, guide: i32, slots: i32): void {
  for (let i = 0; i < count; i += WIDTH) put(uniforms + i, mul(search(uniforms + i, guide, slots), get(factors + i)));
}

/** Where a shortcut's cubic lies: 64 to each of 32 octaves, for each sign. */
function shortcutOf(bits: i32): i32 {
  return ((bits & 2047) | ((bits >> 6) & 2048)) << 2;
}

/**
 * As `tableStep`, for uniforms of 32 bits. The leading bits of the distance from 0 or 1 pick a cubic in that distance,
 * with no search unless the cubic is negative.
 */
export function tableShortcutStep(
  uniforms: i32,
  factors: i32,
  count: i32,
  guide: i32,
  slots: i32,
  shortcuts: i32,
): void {
  for (let i = 0; i < count; i += WIDTH) {
    const distance = sub(get(uniforms + i), nearest(get(uniforms + i)));
    const bits = leadingBits(distance);
    let value = cubicAt(
      shortcuts - 1 + shortcutOf(firstInteger(bits)),
      shortcuts - 1 + shortcutOf(lastInteger(bits)),
      distance,
    );
    if (anyLane(less(value, all(0)))) value = pick(less(value, all(0)), search(uniforms + i, guide, slots), value);
    put(uniforms + i, mul(value, get(factors + i)));
  }
}

/** Maps t to t³(10 − 15t + 6t²), which crowds the points into both tails, and writes the weights that undo it. */
export function stretchTails(uniforms: i32, weights: i32, count: i32): void {
  for (let i = 0; i < count; i += WIDTH) {
    const t = get(uniforms + i);
    const u = mul(mul(mul(t, t), t), mulAdd(t, mulAdd(t, all(6), all(-15)), all(10)));
    const bell = mul(t, sub(all(1), t));
    put(uniforms + i, min(max(u, all(1e-15)), all(1 - 1e-15)));
    put(weights + i, mul(mul(bell, bell), all(30)));
  }
}
