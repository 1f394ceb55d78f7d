import { Lanes, abs, all, anyLane, copySign, div, less, log, min, mul, mulAdd, neg, pick, sqrt, sub } from "./scalar";

function septic(x: Lanes, c0: f64, c1: f64, c2: f64, c3: f64, c4: f64, c5: f64, c6: f64, c7: f64): Lanes {
  const x2 = mul(x, x);
  const low = mulAdd(x2, mulAdd(x, all(c3), all(c2)), mulAdd(x, all(c1), all(c0)));
  const high = mulAdd(x2, mulAdd(x, all(c7), all(c6)), mulAdd(x, all(c5), all(c4)));
  return mulAdd(mul(x2, x2), high, low);
}

// prettier-ignore
function centre(r: Lanes): Lanes {
  return div(
    septic(r, 3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
      45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727),
    septic(r, 1, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077,
      21213.794301586595867, 39307.89580009271061, 28729.085735721942674, 5226.495278852854561));
}

// prettier-ignore
function nearTail(r: Lanes): Lanes {
  return div(
    septic(r, 1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504,
      1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4),
    septic(r, 1, 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455,
      0.14810397642748007459, 0.0151986665636164571966, 5.475938084995344946e-4, 1.05075007164441684324e-9));
}

// prettier-ignore
function farTail(r: Lanes): Lanes {
  return div(
    septic(r, 6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358, 0.29656057182850489123,
      0.026532189526576123093, 0.0012426609473880784386, 2.71155556874348757815e-5, 2.01033439929228813265e-7),
    septic(r, 1, 0.59983220655588793769, 0.13692988092273580531, 0.0148753612908506148525,
      7.868691311456132591e-4, 1.8463183175100546818e-5, 1.4215117583164458887e-7, 2.04426310338993978564e-15));
}

/** The standard normal quantile of 0 < p < 1, to 1e-15 (Wichura, "The percentage points of the normal distribution"). */
export function normalQuantile(p: Lanes): Lanes {
  const q = sub(p, all(0.5));
  const central = mul(q, centre(sub(all(0.180625), mul(q, q))));
  const inTail = less(all(0.425), abs(q));
  if (!anyLane(inTail)) return central;
  const r = sqrt(neg(log(min(p, sub(all(1), p)))));
  const far = less(all(5), r);
  let size = nearTail(sub(r, all(1.6)));
  if (anyLane(far)) size = pick(far, farTail(sub(r, all(5))), size);
  return pick(inTail, copySign(size, q), central);
}
