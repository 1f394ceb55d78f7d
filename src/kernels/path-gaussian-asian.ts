import { WIDTH, add, all, div, exp, get, max, min, mul, mulAdd, put, spread, sqrt, sub } from "./lanes/scalar";

/**
 * One sample of ∫ max(A(z) − strike, 0) n(z) dz over z below `threshold`, where A(z) = Σⱼ weightⱼ exp(yⱼ) and
 * yⱼ = motionⱼ + slopeⱼ (z − factor) + driftⱼ. `terms` holds the weights, which sum to 1, then the slopes and the drifts.
 * The mean slope is `deviation`, and the mean of y is `logStrike` at the threshold.
 */
export function gaussianAsianRemainder(
  out: i32,
  motion: i32,
  factor: i32,
  uniforms: i32,
  terms: i32,
  dates: i32,
  count: i32,
  threshold: f64,
  deviation: f64,
  logStrike: f64,
  scale: f64,
): void {
  const strike = all(Math.exp(logStrike));
  for (let i = 0; i < count; i += WIDTH) {
    const move = sub(all(threshold), get(factor + i));
    let scatter = all(0);
    for (let j = 0; j < dates; j++) {
      const y = mulAdd(
        spread(terms + dates + j),
        move,
        add(get(motion + j * count + i), spread(terms + 2 * dates + j)),
      );
      const distance = sub(y, all(logStrike));
      scatter = mulAdd(mul(distance, distance), spread(terms + j), scatter);
    }
    // A(z) falls to the strike about scatter/(2 deviation) below the threshold. The depth's density is a power law of that size.
    const size = min(mul(scatter, all(0.35 / deviation)), all(1));
    const root = sqrt(get(uniforms + i));
    const depth = mul(size, sub(div(all(1), root), all(1)));
    const deeper = sub(move, depth);
    let average = all(0);
    for (let j = 0; j < dates; j++) {
      const y = mulAdd(
        spread(terms + dates + j),
        deeper,
        add(get(motion + j * count + i), spread(terms + 2 * dates + j)),
      );
      average = mulAdd(exp(y), spread(terms + j), average);
    }
    const z = sub(all(threshold), depth);
    const density = mul(exp(mul(mul(z, z), all(-0.5))), all(scale / Math.sqrt(8.0 * Math.PI)));
    put(out + i, mul(max(sub(average, strike), all(0)), div(mul(density, size), mul(root, get(uniforms + i)))));
  }
}
