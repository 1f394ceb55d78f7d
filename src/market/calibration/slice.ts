/**
 * One expiry's smile and its derivatives, for a search. A parameter enters the price only through the cumulant K, so
 * its derivative is the price's own sum with each term times the change in K, and needs no contour of its own.
 */
import { Block } from "../../math/block";
import { heap } from "../../math/kernels";
import { withScratch } from "../../math/scratch";
import { type Claim, residueOf, weightOf } from "../../methods/european/claim";
import { Contour } from "../../methods/european/contour";
import { findSaddle } from "../../methods/european/saddle";
import type { Approximation } from "../../methods/tolerance";
import type { Law } from "../../models/model";
import { deviationOf } from "../smile";

/** Volatility × √expiry at a strike, and its change under each of the nearby laws. */
export interface SmilePoint {
  readonly deviation: number;
  readonly changes: readonly number[];
}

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

function everyOther(block: Block): Block {
  const half = new Block(block.length / 2);
  for (let i = 0; i < half.length; i++) half.set(i, block.re(2 * i), block.im(2 * i));
  return half;
}

/** Gives the changes in an option's value at any log-strike that the contour serves. Half its nodes are enough for these. */
function changesOn(contour: Contour, nearby: readonly Law[]): (k: number, scale: number) => number[] {
  const { rule, saddle } = contour;
  const [z, cumulants] = [everyOther(rule.z), everyOther(rule.cumulants)];
  const weights = weightOf(CALL)(z).times(everyOther(rule.slopes));
  weights.set(0, weights.re(0) / 2, weights.im(0) / 2);
  const factors = nearby.map((law) => law.cumulant(z).minus(cumulants).times(weights));
  const { length, size } = z;
  return (k, scale) =>
    withScratch(() => {
      const peak = saddle.cumulant - saddle.centre * k;
      const { at } = cumulants.plusScaled(z, -k).minus(peak).exp();
      // Past the point where the terms have died away, a contour that was aimed for another strike may swell again.
      let count = 1;
      while (count < length && Math.abs(heap[at + count]) + Math.abs(heap[at + size + count]) > 1e-12) count++;
      const unit = (scale * Math.exp(peak + k) * 2 * rule.step) / Math.PI;
      return factors.map((factor) => {
        let sum = 0;
        for (let i = 0; i < count; i++)
          sum += heap[at + i] * heap[factor.at + size + i] + heap[at + size + i] * heap[factor.at + i];
        return Number.isFinite(unit * sum) ? unit * sum : 0;
      });
    });
}

/** The smile at ascending log-strikes. The middle one's contour serves its neighbours as far as it can. */
export function smileWithChanges(law: Law, nearby: readonly Law[], ks: readonly number[]): SmilePoint[] {
  const points = new Array<SmilePoint>(ks.length);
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
        points[middle] = { deviation: deviationOf(k, { value, error: 0 }).value, changes: nearby.map(() => 0) };
        return;
      }
      const contour = new Contour(law, saddle, k, RELATIVE / 1e4);
      const own = outOfTheMoney(contour, k, MOST_NODES);
      const changesAt = changesOn(contour, nearby);
      const record = (index: number, price: Approximation): void => {
        const { value, slope } = deviationOf(ks[index], price);
        points[index] = { deviation: value, changes: changesAt(ks[index], slope) };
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
  return points;
}
