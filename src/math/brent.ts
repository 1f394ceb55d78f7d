/**
 * A root of `f` between `a` and `b`, where it takes the values `fa` and `fb` of opposite signs, to within `tolerance`
 * (Brent, "Algorithms for Minimization without Derivatives", chapter 4). The search is a generator that yields each
 * point and is given the value there, so that it serves plain functions and tasks alike.
 */
export function* rootSearch(
  a: number,
  fa: number,
  b: number,
  fb: number,
  tolerance: number,
): Generator<number, number, number> {
  let [c, fc] = [a, fa];
  let step = b - a;
  let previousStep = step;
  for (let iteration = 0; iteration < 300; iteration++) {
    if (Math.abs(fc) < Math.abs(fb)) [a, b, c, fa, fb, fc] = [b, c, b, fb, fc, fb];
    const resolution = 2 * Number.EPSILON * Math.abs(b) + tolerance / 2;
    const half = (c - b) / 2;
    if (fb === 0 || Math.abs(half) <= resolution) break;

    let proposal = NaN;
    if (Math.abs(previousStep) >= resolution && Math.abs(fa) > Math.abs(fb)) {
      const [s, q, r] = [fb / fa, fa / fc, fb / fc];
      proposal =
        a === c
          ? (2 * half * s) / (s - 1)
          : (s * ((b - a) * (r - 1) - 2 * half * q * (q - r))) / ((q - 1) * (r - 1) * (s - 1));
    }
    const trusted =
      proposal / half > 0 &&
      Math.abs(proposal) < Math.min(1.5 * Math.abs(half) - resolution / 2, Math.abs(previousStep) / 2);
    [previousStep, step] = trusted ? [step, proposal] : [half, half];

    [a, fa] = [b, fb];
    b += Math.abs(step) > resolution ? step : Math.sign(half) * resolution;
    fb = yield b;
    if (fb > 0 === fc > 0) {
      [c, fc] = [a, fa];
      step = previousStep = b - a;
    }
  }
  return b;
}

/** A root of `f`, which changes sign between `a` and `b`. */
export function findRoot(f: (x: number) => number, a: number, b: number, tolerance = 0): number {
  const search = rootSearch(a, f(a), b, f(b), tolerance);
  let step = search.next();
  while (!step.done) step = search.next(f(step.value));
  return step.value;
}
