import { heap } from "../../math/kernels";
import { type Vector, tabulate } from "../../math/matrix";
import { place } from "../../math/scratch";
import type { Task } from "../../math/task";
import type { HestonValues } from "../../models/heston";
import { brownianBridge } from "./bridge";
import { hestonBias } from "./heston-bias";
import { hestonStepOf } from "./heston-step";
import type { Diffusion } from "./jumps";
import { kernels } from "./kernels";
import { type Bias, type BiasBudget, filled, stepsOf } from "./sampler";

const STEP_COST = 20;
const [FEWEST_STEPS, MOST_STEPS] = [8, 2048];

/** How many equal steps lead to each date, if none may be longer than the last date's time over `steps`. */
function divide(times: Vector, steps: number): { length: number; repeats: number }[] {
  return stepsOf(times).map((gap) => {
    const repeats = Math.max(1, Math.ceil((gap * steps) / times[times.length - 1] - 1e-9));
    return { length: gap / repeats, repeats };
  });
}

/**
 * The bias measured at the last date, widened for payoffs that see the others. A maximum over many dates feels the
 * shape of single steps, whose error falls more slowly, by the square root of the step.
 */
function alongPath({ bounded, growing, probability }: Bias, dates: number, steps: number, onExtremes: boolean): Bias {
  const factor = dates === 1 ? 1 : Math.max(2, onExtremes ? dates / Math.sqrt(steps) : 0);
  return { bounded: factor * bounded, growing: factor * growing, probability };
}

function diffusionOf(values: HestonValues, times: Vector, steps: number, bias: Bias): Diffusion {
  const gaps = divide(times, steps);
  const constants = gaps.flatMap(({ length }) => Object.values(hestonStepOf(values, length)));
  const grid = gaps.flatMap(({ length, repeats }, date) =>
    tabulate(repeats, (k) => times[date] - (repeats - 1 - k) * length),
  );
  const bridge = brownianBridge(grid);
  return {
    dimensions: grid.length,
    cost: STEP_COST * grid.length,
    bias,
    draw(mean, clock, row, count) {
      const table = place(constants);
      const variance = filled(count, values.v0);
      let motion = bridge(row, count);
      gaps.forEach(({ length, repeats }, date) => {
        const at = (date + 1) * count;
        for (const sums of [mean, clock]) heap.copyWithin(sums + at, sums + at - count, sums + at);
        for (let k = 0; k < repeats; k++, motion += count)
          kernels.hestonStep(variance, mean + at, clock + at, motion, 1 / Math.sqrt(length), count, table + 8 * date);
      });
    },
  };
}

/** Heston's diffusion, with steps short enough for the bias of an option on a forward of 1 to be within the budget. */
export function* hestonDiffusion(values: HestonValues, times: Vector, budget: BiasBudget): Task<Diffusion> {
  for (let steps = FEWEST_STEPS; ;) {
    const lengths = divide(times, steps).flatMap(({ length, repeats }) => tabulate(repeats, () => length));
    const bias = alongPath(yield* hestonBias(values, lengths), times.length, lengths.length, budget.onExtremes);
    const excess = bias.growing / budget.scheme(STEP_COST * lengths.length);
    if (excess <= 1 || steps === MOST_STEPS) return diffusionOf(values, times, steps, bias);
    // The bias falls at best as the square of the step.
    const longest = lengths.reduce((a, b) => Math.max(a, b));
    const wanted = (times[times.length - 1] / longest) * (excess < 64 ? Math.sqrt(excess) : 8);
    steps = Math.min(MOST_STEPS, Math.max(2 * steps, 2 ** Math.ceil(Math.log2(wanted))));
  }
}
