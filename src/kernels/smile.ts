/** Blocks are laid out as in `complex.ts`. */
import {
  WIDTH,
  add,
  all,
  anyLane,
  exp,
  get,
  lastCos,
  less,
  mul,
  mulAdd,
  put,
  sinCos,
  sub,
  total,
  write,
} from "./lanes/scalar";

/**
 * For each of `count` adjoining blocks of factors, the imaginary part of Σ exp(cumulant − zk − peak) × factor. The sums
 * end where the terms have died away, because a contour that was aimed for another strike may swell again beyond.
 */
export function smileSums(
  out: i32,
  terms: i32,
  z: i32,
  cumulant: i32,
  factors: i32,
  count: i32,
  size: i32,
  k: f64,
  peak: f64,
): void {
  let end = 0;
  for (; end < size; end += WIDTH) {
    const power = sub(mulAdd(get(z + end), all(-k), get(cumulant + end)), all(peak));
    if (!anyLane(less(all(-30), power))) break;
    const modulus = exp(power);
    put(terms + size + end, mul(modulus, sinCos(mulAdd(get(z + size + end), all(-k), get(cumulant + size + end)))));
    put(terms + end, mul(modulus, lastCos()));
  }
  for (let j = 0; j < count; j++) {
    const factor = factors + 2 * size * j;
    let sum = all(0);
    for (let i = 0; i < end; i += WIDTH)
      sum = add(sum, mulAdd(get(terms + i), get(factor + size + i), mul(get(terms + size + i), get(factor + i))));
    write(out + j, total(sum));
  }
}
