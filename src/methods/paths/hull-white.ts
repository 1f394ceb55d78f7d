/** Black-Scholes with a Hull-White short rate, exactly: the log price and the rate are jointly normal. */
import type { Vector } from "../../math/matrix";
import { bondIntegrals } from "../../models/bshw";
import { brownianBridge, normals } from "./bridge";
import { kernels } from "./kernels";
import { NO_BIAS, type PathSampler, filled, stepsOf } from "./sampler";

type Values = Readonly<Record<"sigma" | "lambda" | "eta" | "rho", number>>;

/** Over a time from a known state: the log price's variance, and its covariance with the short rate. */
function momentsOf({ sigma, lambda, eta, rho }: Values, time: number): { b: number; variance: number; cross: number } {
  const { b, first, second } = bondIntegrals(lambda, time);
  const variance = Math.max(0, sigma * sigma * time + 2 * rho * sigma * eta * first + eta * eta * second);
  return { b, variance, cross: eta * b * (rho * sigma + (eta * b) / 2) };
}

/** The expected price at `time` under the measure of the bond that matures at `expiry`, over its forward. */
export function hullWhiteConvexity(values: Values, time: number, expiry: number): number {
  return Math.exp(-bondIntegrals(values.lambda, expiry - time).b * momentsOf(values, time).cross);
}

export function hullWhiteSampler(values: Values, times: Vector): PathSampler {
  const { lambda, eta } = values;
  let clock = 0;
  const steps = stepsOf(times).map((step, date) => {
    const { b, variance, cross } = momentsOf(values, step);
    const slope = variance > 0 ? cross / variance : 0;
    const own = Math.sqrt(Math.max(0, eta * eta * bondIntegrals(2 * lambda, step).b - slope * cross));
    const drift = -momentsOf(values, times[date]).variance / 2;
    return { b, slope, own, drift, decay: Math.exp(-lambda * step), reading: (clock += variance) };
  });
  const bridge = brownianBridge(steps.map(({ reading }) => reading));
  const dates = times.length;
  return {
    dimensions: 2 * dates - 1,
    cost: 14 * dates,
    bias: NO_BIAS,
    bind: () => (uniforms, count) => {
      const motion = bridge((rank) => uniforms + rank * count, count);
      // The rate's departure from its mean, and what earlier departures have added to the log price.
      const [rate, accrued] = [filled(count, 0), filled(count, 0)];
      steps.forEach(({ b, slope, own, drift, decay }, date) => {
        const [before, now] = [motion + date * count, motion + (date + 1) * count];
        kernels.pathCombine(accrued, accrued, rate, count, b, 0);
        if (date < dates - 1) {
          kernels.drawBlend(rate, count, decay, rate, slope, now, -slope, before);
          kernels.pathCombine(rate, rate, normals(uniforms + (dates + date) * count, count), count, own, 0);
        }
        kernels.drawLevels(before, count, 1, now, 1, accrued, drift);
      });
      return motion;
    },
  };
}
