/** The default method for anything that depends on one asset at one date. */
import { withScratch } from "../../math/scratch";
import type { Law } from "../../models/model";
import type { Terminal } from "../../models/terminal";
import type { Side } from "../../payoffs/side";
import { type Approximation, UNKNOWN } from "../tolerance";
import { type Claim, logFactorOf, residueOf, weightOf } from "./claim";
import { Contour } from "./contour";
import { type NormalJumps, canHideRevival, jumpSeries } from "./jump-series";
import { normalValue } from "./normal";
import { type Saddle, findSaddle, innerSaddle } from "./saddle";

/** The most nodes from which a contour is refined again. Where another route exists, or nodes are dear, they are few. */
export function mostNodesFor(law: Law): number {
  return law.normalJumps || law.accuracy ? 400 : 1500;
}

function valueOn(contour: Contour, claim: Claim, k: number, relative: number, mostNodes: number): Approximation {
  const residue = residueOf(claim, k, contour.saddle.centre);
  const allowed = (integral: number): number => (relative / 2) * Math.abs(integral + residue);
  const { value, error } = contour.integrate(k, weightOf(claim), logFactorOf(claim, k), allowed, mostNodes);
  return { value: value + residue, error: error + Number.EPSILON * residue };
}

function meets({ value, error }: Approximation, relative: number): boolean {
  return error <= relative * value && value < Infinity;
}

/**
 * Where a rare jump carries the whole value, the transform is nearly 1 and its integral cancels. Beyond the poles the
 * transform 1 integrates to 0, so it can be taken away.
 */
function withoutTheAtom(law: Law, saddle: Saddle, claim: Claim, k: number, relative: number): Approximation {
  if (law.noise || law.accuracy) return UNKNOWN;
  if (!(saddle.cumulant < 1 && (saddle.centre > 1 ? k > 0 : saddle.centre < 0 && k < 0))) return UNKNOWN;
  const rest: Law = { ...law, cumulant: (z) => law.cumulant(z).expm1().log() };
  return valueOn(new Contour(rest, saddle, k, 1e-20), claim, k, relative, mostNodesFor(law));
}

/** A contour squeezed between the pole at 1 and the strip's edge loses digits that one between the poles keeps. */
function betweenThePoles(law: Law, { centre }: Saddle, claim: Claim, k: number, relative: number): Approximation {
  if (!(centre > 1 && centre < 1.1) || law.normalJumps) return UNKNOWN;
  return valueOn(new Contour(law, innerSaddle(law, k), k, relative / 1e4), claim, k, relative, mostNodesFor(law));
}

/**
 * Fills in `values` for the ascending log-strikes from `first` to `last`. The contour of the middle one serves its
 * neighbours for as long as it meets the tolerance; those further out get contours of their own.
 */
function invertRun(
  law: Law,
  claim: Claim,
  ks: readonly number[],
  relative: number,
  values: Approximation[],
  first: number,
  last: number,
): void {
  if (first > last) return;
  const middle = (first + last) >> 1;
  const k = ks[middle];
  let [low, high] = [middle - 1, middle + 1];
  values[middle] = withScratch(() => {
    const saddle = findSaddle(law, k);
    if (saddle.logSize === -Infinity) return { value: residueOf(claim, k, saddle.centre), error: 0 };
    if (!(saddle.width > 0) || (law.normalJumps && canHideRevival(law.normalJumps, saddle.centre))) return UNKNOWN;
    const contour = new Contour(law, saddle, k, relative);
    const own = valueOn(contour, claim, k, relative, mostNodesFor(law));
    if (!meets(own, relative)) {
      const others = [
        withoutTheAtom(law, saddle, claim, k, relative),
        betweenThePoles(law, saddle, claim, k, relative),
      ];
      return others.reduce((best, other) => (other.error < best.error ? other : best), own);
    }
    while (low >= first && meets((values[low] = valueOn(contour, claim, ks[low], relative, 0)), relative)) low--;
    while (high <= last && meets((values[high] = valueOn(contour, claim, ks[high], relative, 0)), relative)) high++;
    return own;
  });
  invertRun(law, claim, ks, relative, values, first, low);
  invertRun(law, claim, ks, relative, values, high, last);
}

function mendBySeries(
  jumps: NormalJumps,
  claim: Claim,
  ks: readonly number[],
  relative: number,
  values: Approximation[],
): void {
  const missed = ks.map((_, i) => i).filter((i) => !meets(values[i], relative));
  const sums = jumpSeries(
    jumps,
    claim,
    missed.map((i) => ks[i]),
    (law, shifted) => claimValues(law, claim, shifted, relative),
  );
  missed.forEach((i, j) => (values[i] = values[i].error < sums[j].error ? values[i] : sums[j]));
}

function isAscending(ks: readonly number[]): boolean {
  for (let i = 1; i < ks.length; i++) if (ks[i] < ks[i - 1]) return false;
  return true;
}

/** The claim's undiscounted value at each log-strike, in units of the forward if it is an option. */
export function claimValues(law: Law, claim: Claim, ks: readonly number[], relative: number): Approximation[] {
  const variance = law.certain ? 0 : law.normalVariance;
  if (variance !== undefined) {
    return ks.map((k) => {
      const value = normalValue(claim, k, variance);
      return { value, error: variance === 0 ? 0 : 1e-14 * value };
    });
  }
  if (!isAscending(ks)) {
    const order = ks.map((_, i) => i).sort((i, j) => (ks[i] < ks[j] ? -1 : ks[i] > ks[j] ? 1 : 0));
    const sorted = claimValues(
      law,
      claim,
      order.map((i) => ks[i]),
      relative,
    );
    const values = new Array<Approximation>(ks.length);
    order.forEach((i, rank) => (values[i] = sorted[rank]));
    return values;
  }
  const values = new Array<Approximation>(ks.length);
  let first = 0;
  while (ks[first] === -Infinity) values[first++] = { value: normalValue(claim, -Infinity, 1), error: 0 };
  invertRun(law, claim, ks, relative, values, first, ks.length - 1);
  if (law.normalJumps) mendBySeries(law.normalJumps, claim, ks, relative, values);
  return values;
}

/** ln(strike/forward), also where the ratio itself is out of range. */
export function logMoneyness(strike: number, forward: number): number {
  const ratio = strike / forward;
  return ratio > 1e-300 && ratio < 1e300 ? Math.log(ratio) : Math.log(strike) - Math.log(forward);
}

/** The discounted price of an option, or of a digital that pays 1, at each strike. */
export function claimPrices(
  terminal: Terminal,
  claim: Claim,
  strikes: readonly number[],
  relative: number,
): Approximation[] {
  const { forward, discount, law } = terminal;
  if (law.certain && claim.kind === "option") {
    const sign = claim.side === "call" ? 1 : -1;
    return strikes.map((strike) => ({ value: discount * Math.max(0, sign * (forward - strike)), error: 0 }));
  }
  const unit = claim.kind === "option" ? discount * forward : discount;
  const ks = strikes.map((strike) => logMoneyness(strike, forward));
  return claimValues(law, claim, ks, relative).map(({ value, error }) => ({
    value: unit * value,
    error: unit * error,
  }));
}

/** Discounted prices that aim for the relative tolerance. Each comes with its error, which may be greater. */
export function europeanPrices(
  terminal: Terminal,
  side: Side,
  strikes: readonly number[],
  relative: number,
): Approximation[] {
  return claimPrices(terminal, { kind: "option", side }, strikes, relative);
}

/** As `europeanPrices`, for options that pay 1. */
export function digitalPrices(
  terminal: Terminal,
  side: Side,
  strikes: readonly number[],
  relative: number,
): Approximation[] {
  return claimPrices(terminal, { kind: "cash", side }, strikes, relative);
}
