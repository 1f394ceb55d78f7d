/** Path-dependent prices as integrals over the unit cube. */
import { NoAnswerError } from "../../math/errors";
import { heap } from "../../math/kernels";
import type { Vector } from "../../math/matrix";
import { allocate, withScratch } from "../../math/scratch";
import type { Task } from "../../math/task";
import type { Law, Model } from "../../models/model";
import { type Market, terminal } from "../../models/terminal";
import type { PathPayoff } from "../../payoffs/path";
import { digitalPrices } from "../european/european";
import { type Integrand, type Row, exactIntegrand } from "../sampling/integrand";
import type { Sampling } from "../sampling/simulate";
import { type Vanilla, contractOf } from "./contract";
import { controlMultiples } from "./control";
import { gaussianAsianIntegrand } from "./gaussian-asian";
import { hasHeavyUpperTail, stretchedStep, unseenStep, upperTailJudge } from "./hazards";
import { kernels } from "./kernels";
import type { Amount, Contract, Control, Payout } from "./payout";
import { type SamplerKind, pathSampler } from "./process";
import { type Bias, filled } from "./sampler";
import { widthOf } from "./spectrum";

export interface PathOptions {
  readonly sampler?: SamplerKind;
  readonly control?: "on" | "off";
  readonly bias?: number;
}

/** About what the default budget of samples is worth. */
const BUDGET_NANOSECONDS = 4e9;

function tableBias(spot: number, dates: number, { tolerance }: Sampling): number {
  // A table is cheap, so its bias can be small even against the error allowed in a price near 0.
  const whole = Math.min(tolerance.allowed(0, spot) / spot / 10 || 1e-9, 1e-4 * tolerance.relative || 1);
  return Math.max(whole / dates, 1e-12);
}

/** Time steps are dear: their bias need only be small against the error at the money, or what the samples can reach. */
function schemeBias(law: Law, spot: number, cost: number, { tolerance, samples }: Sampling): number {
  const width = Math.min(widthOf(law), 1);
  const atTheMoney = tolerance.allowed(0.4 * width * spot, spot) / spot;
  return Math.max(atTheMoney / 8, (0.02 * width) / Math.sqrt(samples ?? BUDGET_NANOSECONDS / cost));
}

/** Black-Scholes, with a variance at which the two averages stay close. */
function isMildlyNormal({ dynamics }: Model, { normalVariance = 0 }: Law): boolean {
  return dynamics.levy !== undefined && normalVariance > 1e-100 && normalVariance <= 2;
}

function biasOf({ exposure }: Amount, bias: Bias): number {
  const keys = Object.keys(exposure) as (keyof Bias)[];
  return keys.reduce((sum, key) => sum + exposure[key]! * bias[key], 0);
}

/** The bias in the mean of the payoff less a multiple of its control. */
function controlledBias(payout: Payout, control: Control, multiple: number, bias: Bias): number {
  return control.biasLeft === undefined
    ? biasOf(payout, bias) + Math.abs(multiple) * biasOf(control, bias)
    : biasOf(payout, bias) * (control.biasLeft + Math.abs(1 - multiple));
}

function certainValues(contract: Contract, payouts: readonly Payout[]): number[] {
  return withScratch(() => {
    const figures = contract.bind()(filled(4 * contract.times.length, 1), 4);
    const out = allocate(4);
    return payouts.map(({ write, offset }) => (write(out, figures, 4), offset + heap[out]));
  });
}

/** One row for each strike, or for each extreme of a lookback. */
export function* pathIntegrand(
  model: Model,
  market: Market,
  payoff: PathPayoff | Vanilla,
  strikes: Vector,
  options: PathOptions,
  sampling: Sampling,
): Task<Integrand> {
  if (payoff.kind === "bermudan") throw new NoAnswerError("Early exercise cannot be priced by these simulations.");
  const end = terminal(model, market);
  const { law } = end;
  const { sampler: kind = "auto" } = options;
  const controls = options.control !== "off";
  if (law.certain && payoff.kind === "digital")
    return exactIntegrand(digitalPrices(end, payoff.side, strikes, 0).map(({ value }) => value));
  if (
    payoff.kind === "asian" &&
    kind === "auto" &&
    controls &&
    sampling.points === "sobol" &&
    isMildlyNormal(model, law)
  )
    return gaussianAsianIntegrand(model, market, payoff, strikes, law.normalVariance! / market.expiry);

  const contract = contractOf(model, market, payoff);
  if (law.certain)
    return exactIntegrand(
      certainValues(
        contract,
        strikes.map((strike) => contract.payout(strike, false)),
      ),
    );

  const { times } = contract;
  const tame = controls && hasHeavyUpperTail(law);
  const payouts = strikes.map((strike) => contract.payout(strike, tame));
  const biasLeft = controls ? Math.max(...payouts.map(({ control }) => control?.biasLeft ?? 1)) : 1;
  const sampler = yield* pathSampler(model, times, market.expiry, kind, {
    table: options.bias ?? tableBias(market.spot, times.length, sampling),
    scheme: (cost) => options.bias ?? schemeBias(law, market.spot, cost, sampling) / Math.sqrt(biasLeft),
    onExtremes: payoff.kind === "lookback" || payoff.kind === "barrier",
  });
  const stretches = sampler.dimensions === 1 && sampling.points === "sobol";
  // A European option's plain estimator is the paper's, and in one dimension nothing improves on Sobol points.
  const plain = stretches || (payoff.kind === "european" && sampling.points === "random" && !options.control);
  const multiples =
    controls && !plain && payouts.some(({ control }) => control)
      ? yield* controlMultiples(sampler, contract, payouts, sampling)
      : payouts.map(() => 0);

  const judge = upperTailJudge(law);
  const rows: Row[] = [];
  for (const [row, payout] of payouts.entries()) {
    const { control, reach, exposure } = payout;
    let [offset, bias] = [payout.offset, biasOf(payout, sampler.bias)];
    if (control && multiples[row] !== 0) {
      const { value, error } = control.mean();
      if (error <= 1e-7 * reach) {
        offset += multiples[row] * value;
        bias = Math.abs(multiples[row]) * error + controlledBias(payout, control, multiples[row], sampler.bias);
      } else multiples[row] = 0;
      yield;
    }
    const unit = payoff.kind === "digital" ? 1 : market.spot;
    const jump = stretches
      ? stretchedStep(end, payout)
      : unseenStep(law, payout, multiples[row] !== 0 && control?.guess === 1);
    rows.push({ unit, offset, bias, reach, jump, judge: exposure.growing ? judge : undefined });
  }

  return {
    dimensions: sampler.dimensions,
    rows,
    cost: sampler.cost + 5 + 3 * rows.length,
    bind() {
      const [draw, summarise] = [sampler.bind(), contract.bind()];
      return (uniforms, count, values, active) => {
        const [weights, spare] = [allocate(count), allocate(count)];
        if (stretches) kernels.stretchTails(uniforms, weights, count);
        const figures = summarise(draw(uniforms, count), count);
        for (let row = 0, out = values; row < payouts.length; row++, out += count) {
          if (!active[row]) continue;
          payouts[row].write(out, figures, count);
          if (stretches) kernels.pathMultiply(out, out, weights, count);
          if (multiples[row] === 0) continue;
          payouts[row].control!.write(spare, figures, count);
          kernels.pathCombine(out, out, spare, count, -multiples[row], 0);
        }
      };
    },
  };
}
