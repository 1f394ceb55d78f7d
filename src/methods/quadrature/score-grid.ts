/**
 * The trapezoid rule in normal scores, for conditional integrands of few dimensions. They are analytic, or nearly so,
 * and the rule's error then falls exponentially as its step shrinks.
 */
import { heap } from "../../math/kernels";
import { type Vector, tabulate } from "../../math/matrix";
import { allocate, withScratch } from "../../math/scratch";
import type { Task } from "../../math/task";
import { type Estimator, bindParts, costOf, dimensionsOf } from "../conditional/estimator";
import { kernels } from "../conditional/term";
import { type Goal, type GridSum, type Refined, UNKNOWN, refine } from "./refine";

const MOST_GRID_DIMENSIONS = 4;
/** The volume of the unit ball. */
const BALL = [1, 2, Math.PI, (4 * Math.PI) / 3, Math.PI ** 2 / 2];
/** Beyond these radii lies a probability of about 1e-14, 1e-13, 1e-10 and 1e-9. */
const RADIUS = [0, 7.8, 7.8, 7, 7];
/** A clock's logarithm moves faster with its score than an asset's does. */
const CLOCK_STEP = 0.6;
const FIRST_STEP = 1.4;
/** Each grid has about twice the nodes of the one before. */
const SHRINK = [1, 0.6, 0.72, 0.8, 0.82];
const BATCH = 256;
const PAUSE_NANOSECONDS = 2e6;

/** A grid's points inside a ball, one line after another: the line's other coordinates, and its half length. */
function* linesOf(steps: Vector, offsets: Vector, radius: number, chosen: Vector = []): Generator<[Vector, number]> {
  const k = chosen.length;
  if (k === steps.length - 1) return yield [chosen, radius];
  for (let x = (Math.ceil(-radius / steps[k] - offsets[k]) + offsets[k]) * steps[k]; x < radius; x += steps[k])
    yield* linesOf(steps, offsets, Math.sqrt(Math.max(0, radius * radius - x * x)), [...chosen, x]);
}

function* sumOver({ parts, offset, bias }: Estimator, steps: Vector, level: number): Task<GridSum> {
  const dimensions = steps.length;
  const radius = RADIUS[dimensions];
  // Each level is offset differently, so that two levels do not share a mistake.
  const offsets = steps.map((_, k) => ((level + 1) * Math.sqrt([2, 3, 5, 7][k])) % 1);
  const lines = linesOf(steps, offsets, radius);
  const cell = steps.reduce((volume, step) => (volume * step) / Math.sqrt(2 * Math.PI), 1);
  const step = steps[dimensions - 1];
  const cost = costOf(parts);
  const batch = cost > 8000 ? 32 : BATCH;
  let [value, size, peak, rim] = [0, 0, 0, 0];
  let line: Vector = [];
  let [x, end, isDone] = [0, 0, false];
  const advance = (): boolean => {
    for (x += step; x >= end && !isDone;) {
      const next = lines.next();
      if (next.done) isDone = true;
      else {
        [line, end] = next.value;
        x = (Math.ceil(-end / step - offsets[dimensions - 1]) + offsets[dimensions - 1]) * step;
      }
    }
    return !isDone;
  };
  while (!isDone) {
    withScratch(() => {
      const add = bindParts(parts);
      const [scores, uniforms] = [allocate(dimensions * batch), allocate(dimensions * batch)];
      const [exponents, weights, values] = [allocate(batch), allocate(batch), allocate(batch)];
      const readsUniforms = parts.some((part) => part.scored < part.dimensions);
      for (let spent = 0; spent < PAUSE_NANOSECONDS && !isDone; spent += batch * cost) {
        let count = 0;
        for (; count < batch && advance(); count++) {
          let square = x * x;
          for (let k = 0; k < line.length; k++) square += (heap[scores + k * batch + count] = line[k]) ** 2;
          heap[scores + line.length * batch + count] = x;
          heap[exponents + count] = -square / 2;
        }
        for (let k = 0; k < dimensions; k++) heap.fill(0, scores + k * batch + count, scores + (k + 1) * batch);
        if (readsUniforms) kernels.normalCdfRow(uniforms, scores, dimensions * batch);
        heap.fill(0, values, values + batch);
        add(scores, uniforms, batch, values);
        kernels.exponentiateRow(weights, exponents, batch);
        for (let i = 0; i < count; i++) {
          const term = cell * heap[weights + i] * heap[values + i];
          value += term;
          size += Math.abs(term);
          peak = Math.max(peak, Math.abs(term));
          if (heap[exponents + i] < -((radius - 0.7) ** 2) / 2) rim += Math.abs(term);
        }
      }
    });
    if (!isDone) yield;
  }
  return { value: offset + value, size, peak, floor: bias + rim / 10 + 1e-14 * size };
}

export function* gridValue(estimator: Estimator, goal: Goal): Task<Refined> {
  const { parts, offset, bias, jump } = estimator;
  const dimensions = dimensionsOf(parts);
  if (dimensions === 0) return { value: offset, error: bias, level: 0 };
  if (dimensions > MOST_GRID_DIMENSIONS || jump) return UNKNOWN;
  const hasClock = parts.some(({ clock }) => "table" in clock);
  const stepsAt = (level: number): Vector =>
    tabulate(dimensions, (k) => FIRST_STEP * SHRINK[dimensions] ** level * (hasClock && k === 0 ? CLOCK_STEP : 1));
  const cost = (level: number): number =>
    stepsAt(level).reduce((nodes, step) => (nodes * RADIUS[dimensions]) / step, BALL[dimensions]) *
    (costOf(parts) + 20);
  return yield* refine({ cost, sum: (level) => sumOver(estimator, stepsAt(level), level) }, goal);
}
