/** Inverse transform sampling from a table. */
import {
  Lanes,
  WIDTH,
  add,
  all,
  anyLane,
  atMost,
  gather,
  get,
  keep,
  max,
  min,
  mul,
  mulAdd,
  put,
  sub,
} from "./lanes/scalar";

/**
 * A cell is five numbers: the probability at which it ends, and a cubic in the distance from there. The guide gives
 * the first cell that reaches each of `slots` equal slots, so the search seldom takes a step (Chen and Asau).
 */
function quantile(u: Lanes, guide: i32, slots: Lanes, cells: i32): Lanes {
  let cell = gather(guide, mul(u, slots));
  let t = sub(u, gather(cells, cell));
  while (anyLane(atMost(all(0), t))) {
    cell = add(cell, keep(atMost(all(0), t), all(5)));
    t = sub(u, gather(cells, cell));
  }
  const high = mulAdd(t, gather(cells + 4, cell), gather(cells + 3, cell));
  return mulAdd(t, mulAdd(t, high, gather(cells + 2, cell)), gather(cells + 1, cell));
}

/** Replaces each uniform by its quantile, times the same path's entry in `factors`. */
export function tableStep(uniforms: i32, factors: i32, count: i32, guide: i32, slots: i32): void {
  const scale = all(slots);
  for (let i = 0; i < count; i += WIDTH)
    put(uniforms + i, mul(quantile(get(uniforms + i), guide, scale, guide + slots), get(factors + i)));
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
