import { WIDTH, add, all, get, mul, mulAdd, put, spread, sub, total, write } from "./lanes/scalar";

// A complex vector has one entry for each of a density's `terms` exponentials: real parts, then imaginary parts.
// `moments` holds such a vector for each of the `size` Legendre polynomials. Pairs of vectors are: up, then down.

/** What a cell's polynomial adds to the upward and downward integrals, at the cell's near ends. */
export function cellEmission(
  out: i32,
  coefficients: i32,
  moments: i32,
  weights: i32,
  width: f64,
  size: i32,
  terms: i32,
): void {
  const scale = all(width);
  for (let j = 0; j < terms; j += WIDTH) {
    let evenRe = all(0);
    let evenIm = all(0);
    let oddRe = all(0);
    let oddIm = all(0);
    for (let m = 0; m < size; m += 2) {
      const at = moments + 2 * m * terms + j;
      const even = spread(coefficients + m);
      const odd = spread(coefficients + m + 1);
      evenRe = mulAdd(even, get(at), evenRe);
      evenIm = mulAdd(even, get(at + terms), evenIm);
      oddRe = mulAdd(odd, get(at + 2 * terms), oddRe);
      oddIm = mulAdd(odd, get(at + 3 * terms), oddIm);
    }
    for (let side = 0; side < 2; side++) {
      const at = 2 * side * terms + j;
      const re = mul(scale, side === 0 ? add(evenRe, oddRe) : sub(evenRe, oddRe));
      const im = mul(scale, side === 0 ? add(evenIm, oddIm) : sub(evenIm, oddIm));
      const weightRe = get(weights + at);
      const weightIm = get(weights + at + terms);
      put(out + at, sub(mul(re, weightRe), mul(im, weightIm)));
      put(out + at + terms, mulAdd(re, weightIm, mul(im, weightRe)));
    }
  }
}

/** incoming × decay + emission: an integral carried across one cell. */
export function cellCrossing(out: i32, incoming: i32, decay: i32, emission: i32, terms: i32): void {
  for (let j = 0; j < terms; j += WIDTH) {
    const re = get(incoming + j);
    const im = get(incoming + terms + j);
    const decayRe = get(decay + j);
    const decayIm = get(decay + terms + j);
    put(out + j, sub(mulAdd(re, decayRe, get(emission + j)), mul(im, decayIm)));
    put(out + terms + j, mulAdd(re, decayIm, mulAdd(im, decayRe, get(emission + terms + j))));
  }
}

/** The Legendre coefficients of the convolution on a cell: from the integrals at its two ends, and from its own. */
export function cellReception(
  out: i32,
  coefficients: i32,
  moments: i32,
  own: i32,
  above: i32,
  below: i32,
  size: i32,
  terms: i32,
): void {
  for (let m = 0; m < size; m += 2) {
    const at = moments + 2 * m * terms;
    let even = all(0);
    let odd = all(0);
    for (let j = 0; j < terms; j += WIDTH) {
      const aboveRe = get(above + j);
      const aboveIm = get(above + terms + j);
      const belowRe = get(below + j);
      const belowIm = get(below + terms + j);
      even = add(even, sub(mul(add(belowRe, aboveRe), get(at + j)), mul(add(belowIm, aboveIm), get(at + terms + j))));
      odd = add(
        odd,
        sub(mul(sub(belowRe, aboveRe), get(at + 2 * terms + j)), mul(sub(belowIm, aboveIm), get(at + 3 * terms + j))),
      );
    }
    even = mul(even, all(2 * m + 1));
    odd = mul(odd, all(2 * m + 3));
    for (let n = 0; n < size; n += WIDTH) {
      even = mulAdd(get(own + m * size + n), get(coefficients + n), even);
      odd = mulAdd(get(own + (m + 1) * size + n), get(coefficients + n), odd);
    }
    write(out + m, total(even));
    write(out + m + 1, total(odd));
  }
}
