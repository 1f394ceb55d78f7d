import { NoAnswerError } from "../../math/errors";
import { eigenpairs, squareMatrix, tabulate } from "../../math/matrix";
import type { PointKind } from "../../math/points";
import type { Task } from "../../math/task";
import { type Family, paretoFamily, studentFamily } from "./families";
import { type Evidence, type Fit, fitFamily, fitWidth, isBetter } from "./fit";
import { type Frame, rootFrame, widened } from "./frame";
import { cancellationOf, isSurveyed, logAbsolute, pilotSample, reshaped, runPilot, shareBeyond } from "./pilot";
import { type Sampler, framed, student } from "./samplers";
import { HIGHEST_FREQUENCY, type Spectrum, pointsOf, valuesAt } from "./spectrum";
import { hasMoment, probeTails } from "./tails";

/** An integrand with the sampler chosen for it. */
export interface Plan {
  readonly spectrum: Spectrum;
  readonly sampler: Sampler;
  readonly hasVariance: boolean;
  /** The pilot's estimates of ∫|f|, of its ratio to |∫f|, and of the samples' second moment. */
  readonly absolute: number;
  readonly cancellation: number;
  readonly logSecondMoment: number;
  /** The pilot had enough points where the integrand lies for these to be trusted. */
  readonly isSurveyed: boolean;
  shareBeyond(size: number): number;
}

const MOST_ROUNDS = 4;

/** The same integral on contours shifted from the first by a number of its widths, where those are in the strip. */
export type Shift = (widths: number) => Spectrum | undefined;

/**
 * Stretches each axis of the frame to where the modulus has really fallen as a normal density would. The curvature
 * alone is far too narrow beside a branch point, where the modulus has a cusp.
 */
function* broadened(spectrum: Spectrum, frame: Frame): Task<Frame> {
  if (spectrum.dimensions === 1) return frame;
  const axes = eigenpairs(frame.matrix);
  const stretches = tabulate(20, (rung) => 1.5 ** rung);
  const probes = axes.flatMap(({ value, vector }) =>
    stretches.map((stretch) => vector.map((entry) => 1.5 * entry * value * stretch)),
  );
  const points = pointsOf([...probes, axes.map(() => 0)]);
  const [logs] = yield* valuesAt(spectrum.logEnvelope ?? spectrum.log, points, spectrum.cost);
  const widths = axes.map(
    ({ value }, k) =>
      value * (stretches.find((_, rung) => !(logs[k * stretches.length + rung] > logs[probes.length] - 0.5)) ?? 1),
  );
  return rootFrame(
    squareMatrix(axes.length, (i, j) =>
      axes.reduce((sum, { vector }, k) => sum + widths[k] ** 2 * vector[i] * vector[j], 0),
    ),
  );
}

/** Finds the integrand's shape in rounds, each drawn from a heavier-tailed form of the last one's best sampler. */
function* explore(spectrum: Spectrum, firstFrame: Frame, points: PointKind): Task<Evidence> {
  const { dimensions } = spectrum;
  if (firstFrame.matrix.some((row, j) => !(row[j] < HIGHEST_FREQUENCY / 1e3)))
    throw new NoAnswerError("The law is too narrow to be sampled in Fourier space. Use a .PRICE function.");
  const tails = yield* probeTails(spectrum, firstFrame);
  if (!hasMoment(tails, 1)) {
    throw new NoAnswerError(
      "The Fourier integral does not converge absolutely here, so no sampler has a finite variance: the characteristic function decays too slowly for this payoff.",
    );
  }
  const count = (dimensions <= 2 ? 512 : dimensions <= 5 ? 1024 : 2048) / (spectrum.cost > 100_000 ? 2 : 1);
  const [elliptical, product] = [studentFamily(dimensions), paretoFamily(dimensions)];
  let frame = yield* broadened(spectrum, firstFrame);
  let sampler = framed(student(dimensions, Math.min(dimensions, 8)), widened(frame, 1.3));
  let fit: Fit | undefined;
  for (let round = 0; ; round++) {
    const pilot = yield* runPilot(spectrum, pilotSample(sampler, count, round), points);
    if (dimensions > 1) frame = reshaped(frame, pilot);
    const evidence = { pilot, tails, frame };
    if (round === MOST_ROUNDS || (round >= Math.min(3, dimensions / 3) && isSurveyed(pilot))) return evidence;
    fit = yield* fitFamily(fit?.family ?? elliptical, evidence, fit);
    if (fit.moments < 4 && fit.family === elliptical) fit = yield* fitFamily(product, evidence);
    const { family, tail, logWidth } = fit;
    const heavier = Math.max(family.tails[0], Math.min(tail * 0.7, 2 * dimensions));
    sampler = framed(family.standard(heavier), widened(family.frame(frame, heavier), Math.exp(logWidth)));
  }
}

/** Chooses among the families, and among contours if there is a `shift`, by the least second moment on a pilot. */
export function* tune(
  first: Spectrum,
  frame: Frame,
  families: readonly Family[],
  points: PointKind,
  shift?: Shift,
): Task<Plan> {
  let [spectrum, evidence] = [first, yield* explore(first, frame, points)];
  let best = yield* fitFamily(families[0], evidence);
  for (const family of families.slice(1)) {
    const fit = yield* fitFamily(family, evidence);
    if (isBetter(fit, best)) best = fit;
  }

  const trials = spectrum.dimensions > 2 ? 4 : 12;
  for (let trial = 0, at = 0, step = 0.4; shift && trial < trials && Math.abs(step) > 0.04; trial++) {
    const moved = shift(at + step);
    const there = moved && { ...evidence, pilot: yield* runPilot(moved, evidence.pilot, points) };
    let fit = there && (yield* fitWidth(best.family, best.tail, there, best.logWidth));
    if (moved && there && fit && isBetter(fit, best)) {
      // The contour can change the power at which the integrand decays.
      there.tails = yield* probeTails(moved, frame);
      fit = yield* fitFamily(best.family, there, fit);
      if (isBetter(fit, best)) {
        [spectrum, evidence, best, at] = [moved, there, fit, at + step];
        continue;
      }
    }
    step = step > 0 ? -step : -step / 2;
  }
  const { sampler, moments, logSecondMoment } = best;
  const absolute = Math.exp(logAbsolute(evidence.pilot));
  return {
    spectrum,
    sampler,
    hasVariance: moments >= 2,
    absolute,
    cancellation: cancellationOf(evidence.pilot),
    logSecondMoment,
    isSurveyed: isSurveyed(evidence.pilot),
    shareBeyond: shareBeyond(evidence.pilot, sampler),
  };
}
