import { NoAnswerError } from "../math/errors";
import type { Task } from "../math/task";
import type { Claim } from "../methods/european/claim";
import { claimPrices, claimValues, logMoneyness } from "../methods/european/european";
import { type GridMethod, refineGrid } from "../methods/european/line-grid";
import { type Approximation, type Tolerance, accept, toleranceFor } from "../methods/tolerance";
import type { Law } from "../models/model";
import type { Terminal } from "../models/terminal";

type ToleranceOptions = Parameters<typeof toleranceFor>[1];

/** A numerical transform cannot promise the default method's ten digits. */
export function europeanTolerance(law: Law, options?: ToleranceOptions): Tolerance {
  return toleranceFor(law.accuracy ? "deterministic" : "european", options);
}

/** The default method costs little more at ten digits, so it aims there even when asked for fewer. */
export function aimFor({ relative }: Tolerance): number {
  return relative > 0 ? Math.min(relative, 1e-10) : 1e-13;
}

/** A value within its error of 0 has no sign of its own, and 0 is nearer the truth than a negative number. */
export function signed(price: Approximation): Approximation {
  return price.value < 0 && price.value >= -price.error ? { value: 0, error: price.error } : price;
}

/** Applies `compute` to runs of the items that are short enough to pause between. */
export function* inRuns<Result>(
  law: Law,
  items: readonly number[],
  compute: (run: readonly number[]) => Result[],
): Task<Result[]> {
  const length = law.accuracy || law.normalJumps ? 32 : 128;
  if (items.length <= length) return compute(items);
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += length) {
    results.push(...compute(items.slice(start, start + length)));
    yield;
  }
  return results;
}

/** Prices by the default method. `unit` is the payoff's, for an absolute tolerance. */
export function contourPrices(
  terminal: Terminal,
  claim: Claim,
  strikes: readonly number[],
  unit: number,
  options: ToleranceOptions,
): Task<(number | Error)[]> {
  const tolerance = europeanTolerance(terminal.law, options);
  return inRuns(terminal.law, strikes, (run) =>
    claimPrices(terminal, claim, run, aimFor(tolerance)).map((price) => accept(signed(price), tolerance, unit)),
  );
}

/** A claim's values by a method with a grid, times `factor` of each log-strike. */
export function* gridValues(
  { law, forward }: Terminal,
  claim: Claim,
  method: () => GridMethod,
  strikes: readonly number[],
  scale: { factor(k: number): number; unit: number },
  options: ToleranceOptions,
): Task<(number | Error)[]> {
  const tolerance = toleranceFor("deterministic", options);
  const { factor, unit } = scale;
  const ks = strikes.map((strike) => logMoneyness(strike, forward));
  const needsGrid = (k: number): boolean => !law.certain && k > -Infinity;
  const allowed = (value: number, k: number): number => tolerance.allowed(factor(k) * value, unit) / factor(k);
  const gridded = ks.some(needsGrid) ? yield* refineGrid(method(), ks.filter(needsGrid), allowed) : [];
  let next = 0;
  return ks.map((k) => {
    const { value, error }: Approximation = needsGrid(k) ? gridded[next++] : claimValues(law, claim, [k], 1)[0];
    if (!Number.isFinite(value + error))
      return new NoAnswerError("No grid bounds this method's error for this model. The default method needs no grid.");
    const advice = "Loosen tol or abstol, or use the default method.";
    return accept(signed({ value: factor(k) * value, error: factor(k) * error }), tolerance, unit, advice);
  });
}
