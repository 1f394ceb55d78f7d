import { Lanes, abs, all, div, exp, less, min, mul, mulAdd, pick, sub } from "./scalar";

function quartic(x: Lanes, x2: Lanes, c0: f64, c1: f64, c2: f64, c3: f64, c4: f64): Lanes {
  return mulAdd(x2, mulAdd(x2, all(c4), mulAdd(x, all(c3), all(c2))), mulAdd(x, all(c1), all(c0)));
}

/** Φ(−x) exp(x²/2) for 0 ≤ x ≤ 40: a rational least-squares fit at Chebyshev points, with a relative error of 6e-17. */
// prettier-ignore
export function scaledTail(x: Lanes): Lanes {
  const x2 = mul(x, x);
  const x5 = mul(mul(x2, x2), x);
  const above = mulAdd(x5,
    quartic(x, x2, 0.023560827659813297, 0.00407577327680996, 0.0004883826526856658, 3.706093348682871e-5,
      1.376599474130932e-6),
    quartic(x, x2, 0.5, 0.7744915691846584, 0.5934728609497022, 0.28891042629723823, 0.09750402191940762));
  const below = mulAdd(x5,
    quartic(x, x2, 0.060275529730409796, 0.01030934650927744, 0.001227644389422812, 9.289798376021043e-5,
      3.4506231647087762e-6),
    quartic(x, x2, 2.346867699172176, 2.559475225316066, 1.7125142893099048, 0.7808356439364446,
      0.25443697906318746));
  return div(above, mulAdd(x, below, all(1)));
}

/** The standard normal distribution function, which keeps its relative accuracy down to 1e-300. */
export function normalCdf(x: Lanes): Lanes {
  const size = min(abs(x), all(40));
  const tail = mul(exp(mul(mul(size, size), all(-0.5))), scaledTail(size));
  return pick(less(x, all(0)), tail, sub(all(1), tail));
}
