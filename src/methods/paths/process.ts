/** Which sampler serves a model. */
import { NoAnswerError } from "../../math/errors";
import type { Vector } from "../../math/matrix";
import { withScratch } from "../../math/scratch";
import type { Task } from "../../math/task";
import { bates } from "../../models/bates";
import { bshw } from "../../models/bshw";
import { heston } from "../../models/heston";
import { kou } from "../../models/kou";
import { merton } from "../../models/merton";
import { type Model, valuesOf } from "../../models/model";
import { type Market, discountFactor } from "../../models/terminal";
import { canHideRevival } from "../european/jump-series";
import { hestonDiffusion } from "./heston";
import { hullWhiteConvexity, hullWhiteSampler } from "./hull-white";
import { jumpDiffusionSampler, knownVariance, kouSampler } from "./jumps";
import { type BiasBudget, type PathSampler, distinctSteps } from "./sampler";
import { brownianSampler, subordinatedSampler } from "./subordinated";
import { tableSampler } from "./table-sampler";

export type SamplerKind = "auto" | "table" | "direct";

/** With more different steps than this, a table for each takes longer than it saves. */
const FEW_STEPS = 16;

/** The expected price at each time, under the measure that values a payment at expiry. */
export function expectedPrices(model: Model, { spot, expiry, rate, dividend }: Market, times: Vector): number[] {
  const rates = valuesOf(model, bshw);
  return times.map((time) => {
    const forward = model.dynamics.discount
      ? (spot * Math.exp(-dividend * time)) / discountFactor(model, time, rate)
      : spot * Math.exp((rate - dividend) * time);
    return rates ? forward * hullWhiteConvexity(rates, time, expiry) : forward;
  });
}

function* directSampler(model: Model, times: Vector, budget: BiasBudget): Task<PathSampler | undefined> {
  const { dynamics } = model;
  const rates = valuesOf(model, bshw);
  if (rates) return hullWhiteSampler(rates, times);
  const last = dynamics.law(times[times.length - 1]);
  if (last.normalVariance !== undefined)
    return brownianSampler(times.map((time) => dynamics.law(time).normalVariance!));

  const jumps = valuesOf(model, merton) ?? valuesOf(model, bates);
  if (last.normalJumps?.rest.normalVariance !== undefined) {
    const variances = times.map((time) => dynamics.law(time).normalJumps!.rest.normalVariance!);
    return jumpDiffusionSampler(knownVariance(variances), jumps, times);
  }
  const variance = valuesOf(model, heston) ?? valuesOf(model, bates);
  if (variance) return jumpDiffusionSampler(yield* hestonDiffusion(variance, times, budget), jumps, times);

  if (!dynamics.levy) return undefined;
  const doubleExponential = valuesOf(model, kou);
  if (doubleExponential) return kouSampler(doubleExponential, dynamics.levy.drift, times);
  return dynamics.mixture && subordinatedSampler(dynamics.mixture(1, 1), times);
}

/** A normal law gains more from the Brownian bridge than from a table, and jumps without a diffusion have atoms. */
function prefersDirect(model: Model, expiry: number, steps: number): boolean {
  const { normalVariance, normalJumps } = model.dynamics.law(expiry);
  if (normalVariance !== undefined || normalJumps?.rest.certain) return true;
  // Each entry of the table would be a series of Heston prices.
  if (normalJumps && !model.dynamics.levy && withScratch(() => canHideRevival(normalJumps, 0.5))) return true;
  return steps > FEW_STEPS || valuesOf(model, kou)?.sigma === 0;
}

/** A sampler of the levels at increasing positive times, for a contract that is paid at `expiry`. */
export function* pathSampler(
  model: Model,
  times: Vector,
  expiry: number,
  kind: SamplerKind,
  budget: BiasBudget,
): Task<PathSampler> {
  const { dynamics, family } = model;
  const { lengths, kinds } = distinctSteps(times);
  // Any model's law at expiry can be tabulated, but only a Lévy process is a sum of independent steps.
  const hasTable = dynamics.levy !== undefined || times[0] === expiry;
  if (kind === "table" && !hasTable) {
    throw new NoAnswerError(
      `sampler=table needs independent increments, which this ${family.name} model lacks. Use sampler=auto.`,
    );
  }
  if (kind === "direct" || (kind === "auto" && (!hasTable || prefersDirect(model, expiry, lengths.length)))) {
    const direct = yield* directSampler(model, times, budget);
    if (direct) return direct;
    if (!hasTable) {
      throw new NoAnswerError(
        `This ${family.name} model gives the law at one date only, so it has no paths. EUROCALL.PRICE and its kin serve it.`,
      );
    }
    if (kind === "direct") throw new NoAnswerError(`${family.name} has no direct sampler. Use sampler=table.`);
  }
  return yield* tableSampler(
    lengths.map((length) => dynamics.law(length)),
    kinds,
    budget.table,
  );
}
