/** Sensitivities as integrals on the price's own contour, with differences of prices where no contour serves. */
import type { Block } from "../../math/block";
import { InputError, NoAnswerError } from "../../math/errors";
import { withScratch } from "../../math/scratch";
import type { Law, Model } from "../../models/model";
import { movesOf } from "../../models/moves";
import { type Market, discountFactor, terminal } from "../../models/terminal";
import { signOf } from "../../payoffs/side";
import { difference } from "../bump";
import { type Approximation, UNKNOWN } from "../tolerance";
import { type Claim, logFactorOf, weightOf } from "./claim";
import { Contour } from "./contour";
import { claimPrices, claimValues, logMoneyness, mostNodesFor } from "./european";
import { canHideRevival } from "./jump-series";
import { findSaddle } from "./saddle";

export interface Greek {
  readonly name: string;
  /** The payoff's unit over the size of a large move in the input, for an absolute tolerance. */
  readonly unit: number;
  compute(): Approximation;
}

/** An input that the law or the bond depends on. `by` throws an InputError outside the input's range. */
interface Shift {
  readonly scale: number;
  by(step: number): [Model, Market];
}

const AIM = 1e-11;
/** An integral with a greater relative error than this is tried by the other route too. */
const GOOD_ENOUGH = 1e-9;

const exact = (value: number): Approximation => ({ value, error: 0 });

function combine(...terms: (readonly [Approximation, number])[]): Approximation {
  let [value, error] = [0, 0];
  for (const [term, weight] of terms) {
    if (weight === 0) continue;
    value += weight * term.value;
    error += Math.abs(weight) * term.error;
  }
  return { value, error };
}

/** The limit of a fourth-order difference as its step shrinks, taken where two steps agree best. */
function settle(atStep: (step: number) => Approximation, scale: number, noise: number): Approximation {
  let best = UNKNOWN;
  let previous = atStep(3e-3 * scale);
  for (let step = 1e-3 * scale; step > 1e-7 * scale; step /= 3) {
    const next = atStep(step);
    const error = Math.abs(next.value - previous.value) / 10 + next.error;
    if (error < best.error) best = { value: next.value, error };
    if (best.error <= GOOD_ENOUGH * Math.abs(best.value) + noise) break;
    previous = next;
  }
  return best;
}

/** Every Greek of a European option or digital, in the order of the table. */
export function europeanGreeks(model: Model, market: Market, claim: Claim, strike: number): Greek[] {
  const { spot, expiry, rate, dividend } = market;
  const base = terminal(model, market);
  const { forward, discount, law } = base;
  const isOption = claim.kind === "option";
  const sign = signOf(claim.side);
  const k = logMoneyness(strike, forward);
  const size = isOption ? discount * forward : discount;
  const unit = isOption ? spot : 1;
  const [price] = claimPrices(base, claim, [strike], AIM);
  const isKnown = law.certain || strike === 0;
  const saddle = isKnown ? undefined : withScratch(() => findSaddle(law, k));
  const centre = saddle?.centre ?? NaN;
  // Errors below this share of the integrand's size are rounding.
  const floor = saddle ? 1e-13 * size * Math.exp(saddle.logSize + k) * (isOption ? 1 : 1 + Math.abs(centre)) : 0;

  /** The price's integral with one more factor. */
  const integral = (factor: (z: Block) => Block, noise: number): Approximation =>
    withScratch(() => {
      if (saddle?.logSize === -Infinity) return exact(0);
      if (!saddle || (law.normalJumps && canHideRevival(law.normalJumps, centre))) return UNKNOWN;
      const weight = (z: Block): Block => weightOf(claim)(z).times(factor(z));
      const allowed = (value: number): number => AIM * Math.abs(value) + noise / size;
      const contour = new Contour(law, saddle, k, AIM / 100);
      return combine([contour.integrate(k, weight, logFactorOf(claim, k), allowed, mostNodesFor(law)), size]);
    });
  const orElse = (first: Approximation, noise: number, other: () => Approximation): Approximation => {
    if (first.error <= GOOD_ENOUGH * Math.abs(first.value) + 10 * noise) return first;
    const second = other();
    return first.error < second.error ? first : second;
  };
  const valueOf = (kind: Claim["kind"], at = k): Approximation =>
    kind === "density" && isKnown ? exact(0) : claimValues(law, { kind, side: claim.side }, [at], AIM)[0];

  // F ∂V/∂F and F² ∂²V/∂F², with the bond held fixed. Only the first meets a pole, at z = 1.
  const residue = isOption && (sign > 0 ? centre < 1 : centre > 1) ? sign * size : 0;
  const slope = orElse(combine([integral((z) => z, floor), 1], [exact(residue), 1]), floor, () =>
    isOption
      ? combine([price, 1], [valueOf("cash"), sign * discount * strike])
      : combine([valueOf("density"), sign * discount]),
  );
  const curvature = (): Approximation => {
    const noise = isOption ? 0 : floor * (saddle?.width ?? 1) ** 2;
    return orElse(
      integral((z) => z.times(z.minus(1)), noise),
      noise,
      () => {
        if (isOption || isKnown) return combine([valueOf("density"), discount * strike]);
        const atStep = (step: number): Approximation =>
          combine(...difference((by) => valueOf("density", k + by), step, 4));
        return combine([settle(atStep, 0.1, noise), -sign * discount], [valueOf("density"), -sign * discount]);
      },
    );
  };
  const toLogBond = combine([price, 1], [slope, -1]);

  const throughBond = ({ scale, by }: Shift): Approximation => {
    const logBond = ([moved, { expiry, rate }]: [Model, Market]): number =>
      moved.dynamics.discount ? Math.log(discountFactor(moved, expiry, rate)) : -rate * expiry;
    const today = logBond([model, market]);
    const terms = difference((step) => exact(logBond(by(step)) - today), 1e-3 * scale, 4);
    return combine([toLogBond, combine(...terms).value]);
  };
  const throughLaw = ({ scale, by }: Shift): Approximation => {
    if (expiry === 0 || strike === 0) return exact(0);
    const noise = (10 * floor) / scale;
    const lawsAt = (step: number): [Law, number][] => difference((size) => terminal(...by(size)).law, step, 4);
    const onContour = (step: number): Approximation => {
      const laws = lawsAt(step);
      if (!laws.every(([{ strip }]) => strip[0] < centre && centre < strip[1])) return UNKNOWN;
      return integral((z) => laws.reduce((sum, [moved, w]) => sum.plusScaled(moved.cumulant(z), w), z.times(0)), noise);
    };
    // The side that is out of the money differs by a parity term that the law does not move, and loses fewer digits.
    const outside: Claim = { kind: claim.kind, side: k < 0 ? "put" : "call" };
    const factor = isOption || outside.side === claim.side ? size : -size;
    const byPrices = (step: number): Approximation =>
      combine(...lawsAt(step).map(([moved, w]) => [claimValues(moved, outside, [k], 1e-13)[0], w * factor] as const));
    return orElse(settle(onContour, scale, noise), noise, () => settle(byPrices, scale, noise));
  };
  const through = (shift: Shift): Approximation => combine([throughBond(shift), 1], [throughLaw(shift), 1]);

  const time: Shift = {
    scale: expiry || 1,
    by(step) {
      if (expiry + step < 0) throw new InputError("expiry would be negative.");
      return [model, { ...market, expiry: expiry + step }];
    },
  };
  const interest: Shift = { scale: 1, by: (step) => [model, { ...market, rate: rate + step }] };
  if (!Number.isFinite(price.value)) throw new NoAnswerError("The method found no finite value for these inputs.");
  return [
    { name: "price", unit, compute: () => price },
    { name: "delta", unit: unit / spot, compute: () => combine([slope, 1 / spot]) },
    { name: "gamma", unit: unit / spot / spot, compute: () => combine([curvature(), 1 / spot / spot]) },
    { name: "theta", unit: unit / time.scale, compute: () => combine([through(time), -1], [slope, dividend]) },
    { name: "rho", unit, compute: () => throughBond(interest) },
    { name: "dividendrho", unit, compute: () => combine([slope, -expiry]) },
    ...movesOf(model, 1).map(({ name, scale, by }) => ({
      name,
      unit: unit / scale,
      compute: () => through({ scale, by: (step) => [by(step), market] }),
    })),
  ];
}
