/** The law of a geometric average under Heston's and Bates's models, for the arithmetic Asian's control variate. */
import { type Block, atReal } from "../../math/block";
import { heap } from "../../math/kernels";
import type { Vector } from "../../math/matrix";
import { withScratch } from "../../math/scratch";
import { bates } from "../../models/bates";
import { type HestonValues, heston, hestonLaw } from "../../models/heston";
import { normalLaw } from "../../models/levy";
import { type Law, type Model, valuesOf } from "../../models/model";
import { withNormalJumps } from "../../models/normal-jumps";
import { stepsOf } from "./sampler";

/** With more jumps than this the transform can die and revive, which a contour integral may not notice. */
const MOST_JUMPS = 5;

/**
 * Carries exp(A + Bv) back over a step in which the log price has the power z. Gives what A gains, and the new B,
 * which moves towards the stable root m of its Riccati equation.
 */
function stepBack({ kappa, theta, xi, rho }: HestonValues, length: number, z: Block, B: Block): [Block, Block] {
  const a = z.times(z.minus(1));
  const b = z.affine(-rho * xi, kappa);
  const d = b
    .square()
    .plusScaled(a, -xi * xi)
    .complexAffine(1, 0, 0, 1e-100)
    .sqrt();
  const [sum, difference] = [b.plus(d), b.minus(d)];
  const m = sum.whereSmaller(difference, difference.times(1 / (xi * xi)), a.over(sum));
  const distance = B.minus(m);
  const decay = d.times(-length).expm1();
  const y = distance.times(decay.over(d)).times((xi * xi) / 2);
  return [
    m.times(kappa * theta * length).plusScaled(y.log1p(), (-2 * kappa * theta) / (xi * xi)),
    m.plus(distance.times(decay.plus(1)).over(y.plus(1))),
  ];
}

/** The geometric mean of the levels at the times: its expectation, and the law of its logarithm less that. */
export function hestonAverage(model: Model, times: Vector): { mean: number; law: Law } | undefined {
  const jumps = valuesOf(model, bates);
  const values = valuesOf(model, heston) ?? jumps;
  const last = times[times.length - 1];
  if (!values || (jumps && jumps.lambda * last > MOST_JUMPS)) return undefined;
  const { strip, normalVariance } = hestonLaw(values, last);
  if (normalVariance !== undefined) return undefined;

  const yearlyJumps = jumps && withNormalJumps(normalLaw(0), jumps, 1);
  const steps = stepsOf(times);
  const cumulant = (z: Block): Block => {
    const [A, B] = [z.times(0), z.times(0)];
    const overwrite = (target: Block, { at, size }: Block): unknown => heap.copyWithin(target.at, at, at + 2 * size);
    for (let date = steps.length - 1; date >= 0; date--) {
      withScratch(() => {
        const power = z.times(1 - date / steps.length);
        const [gain, earlier] = stepBack(values, steps[date], power, B);
        overwrite(A, A.plus(yearlyJumps ? gain.plusScaled(yearlyJumps.cumulant(power), steps[date]) : gain));
        overwrite(B, earlier);
      });
    }
    return A.plusScaled(B, values.v0);
  };
  const growth = atReal(cumulant, 1);
  // By Jensen's inequality the average has every moment that the last price has.
  return {
    mean: Math.exp(growth),
    law: { cumulant: (z) => cumulant(z).plusScaled(z, -growth), strip, certain: false },
  };
}
