import { normalCdf } from "./lanes/normal-cdf";
import {
  WIDTH,
  add,
  all,
  anyLane,
  div,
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
  spread,
  sqrt,
  sub,
} from "./lanes/scalar";

/**
 * One step of the variance by Andersen's quadratic-exponential scheme ("Efficient simulation of the Heston stochastic
 * volatility model"), which adds to the log price's conditional `mean` and variance, its `clock`. The step's normal is
 * `scale` times the rise of `motion` to its next row. `constants` holds a `HestonStep` in order.
 */
export function hestonStep(
  variance: i32,
  mean: i32,
  clock: i32,
  motion: i32,
  scale: f64,
  count: i32,
  constants: i32,
): void {
  const one = all(1);
  for (let i = 0; i < count; i += WIDTH) {
    const v = get(variance + i);
    const z = mul(sub(get(motion + count + i), get(motion + i)), all(scale));
    const m = max(mulAdd(v, spread(constants), spread(constants + 1)), all(1e-150));
    const psi = div(mulAdd(v, spread(constants + 2), spread(constants + 3)), mul(m, m));

    // The next variance is m (1 + cz)²/(1 + c²). Its distance from m is kept apart, as it is divided by ξ.
    const room = sub(all(2), min(psi, all(1.5)));
    const root = add(room, sqrt(add(room, room)));
    const cross = mul(sqrt(mul(psi, root)), add(z, z));
    let surprise = div(mul(m, mulAdd(psi, sub(mul(z, z), one), cross)), add(root, psi));
    const nearZero = less(all(1.5), psi);
    if (anyLane(nearZero)) {
      const odds = mul(add(psi, one), all(0.5));
      const exponential = max(neg(log(mul(odds, normalCdf(neg(z))))), all(0));
      surprise = pick(nearZero, mul(m, sub(mul(odds, exponential), one)), surprise);
    }
    const next = max(add(m, surprise), all(0));
    const integral = mulAdd(add(v, next), spread(constants + 4), spread(constants + 5));
    put(variance + i, next);
    put(mean + i, mulAdd(surprise, spread(constants + 6), mulAdd(integral, all(-0.5), get(mean + i))));
    put(clock + i, mulAdd(integral, spread(constants + 7), get(clock + i)));
  }
}
