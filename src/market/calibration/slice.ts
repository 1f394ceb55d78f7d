/**
 * One expiry's smile and its derivatives, for a search. A parameter enters the price only through the cumulant K, so
 * its derivative is the price's own sum with each term times the change in K, and needs no contour of its own.
 */
import * as smileKernels from "../../kernels/smile";
import { accelerated, heap } from "../../math/kernels";
import { allocate, withScratch } from "../../math/scratch";
import { type Claim, residueOf, weightOf } from "../../methods/european/claim";
import { Contour } from "../../methods/european/contour";
import { findSaddle } from "../../methods/european/saddle";
import type { Approximation } from "../../methods/tolerance";
import type { Law } from "../../models/model";
import { deviationsOf } from "../smile";

/** Volatility × √expiry at a strike, and its change under each of the nearby laws. */
export interface SmilePoint {
  readonly deviation: number;
  readonly changes: readonly number[];
}

const kernels = accelerated(smileKernels);

const RELATIVE = 1e-6;
const MOST_NODES = 500;
const CALL: Claim = { kind: "option", side: "call" };
const PUT: Claim = { kind: "option", side: "put" };

function outOfTheMoney(contour: Contour, k: number, mostNodes: number): Approximation {
  const residue = residueOf(k < 0 ? PUT : CALL, k, contour.saddle.centre);
  const allowed = (integral: number): number => RELATIVE * Math.abs(integral + residue);
  const { value, error } = contour.integrate(k, weightOf(CALL), k, allowed, mostNodes);
  return { value: value + residue, error: error + Number.EPSILON * Math.abs(residue) };
}

/** Gives the changes in an option's value at any log-strike that the contour serves. */
function changesOn(contour: Contour, nearby: readonly Law[]): (k: number) => number[] {
  const { saddle } = contour;
  const { z, slopes, cumulants, step } = contour.rule;
  const weights = weightOf(CALL)(z).times(slopes);
  weights.set(0, weights.re(0) / 2, weights.im(0) / 2);
  const { size } = z;
  const [factors, terms, sums] = [allocate(2 * size * nearby.length), allocate(2 * size), allocate(nearby.length)];
  nearby.forEach((law, j) =>
    withScratch(() => {
      const { at } = law.cumulant(z).minus(cumulants).times(weights);
      heap.copyWithin(factors + 2 * size * j, at, at + 2 * size);
    }),
  );
  return (k) => {
    const peak = saddle.cumulant - saddle.centre * k;
    kernels.smileSums(sums, terms, z.at, cumulants.at, factors, nearby.length, size, k, peak);
    const unit = (Math.exp(peak + k) * step) / Math.PI;
    return nearby.map((_, j) => (Number.isFinite(unit * heap[sums + j]) ? unit * heap[sums + j] : 0));
  };
}

/** The smile at ascending log-strikes. The middle one's contour serves its neighbours as far as it can. */
export function smileWithChanges(law: Law, nearby: readonly Law[], ks: readonly number[]): SmilePoint[] {
  const prices = new Array<Approximation>(ks.length);
  const changes = new Array<number[]>(ks.length);
  const runs = [[0, ks.length - 1]];
  for (const [first, last] of runs) {
    if (first > last) continue;
    const middle = (first + last) >> 1;
    const ends = [middle - 1, middle + 1];
    withScratch(() => {
      const k = ks[middle];
      const saddle = findSaddle(law, k);
      if (saddle.logSize === -Infinity || !(saddle.width > 0)) {
        const value = saddle.width > 0 ? residueOf(k < 0 ? PUT : CALL, k, saddle.centre) : NaN;
        prices[middle] = { value, error: 0 };
        changes[middle] = nearby.map(() => 0);
        return;
      }
      const contour = new Contour(law, saddle, k, RELATIVE / 1e4);
      const own = outOfTheMoney(contour, k, MOST_NODES);
      const changesAt = changesOn(contour, nearby);
      const record = (index: number, price: Approximation): void => {
        prices[index] = price;
        changes[index] = changesAt(ks[index]);
      };
      record(middle, own);
      [-1, 1].forEach((direction, end) => {
        for (; ends[end] >= first && ends[end] <= last; ends[end] += direction) {
          const price = outOfTheMoney(contour, ks[ends[end]], 0);
          if (!(price.error <= RELATIVE * price.value && price.value < Infinity)) break;
          record(ends[end], price);
        }
      });
    });
    runs.push([first, ends[0]], [ends[1], last]);
  }
  return deviationsOf(ks, prices).map(({ value, slope }, i) => ({
    deviation: value,
    changes: changes[i].map((change) => change * slope),
  }));
}
