import { InputError, NoAnswerError, show } from "../math/errors";
import type { PointKind } from "../math/points";
import type { Task } from "../math/task";
import type { Integrand } from "../methods/sampling/integrand";
import { type Estimate, type History, type Sampling, simulate } from "../methods/sampling/simulate";
import { accept, toleranceFor } from "../methods/tolerance";
import { type Chain, broadcast, isolating, reshape } from "./broadcast";
import { type CellError, type ResultCell, type Table, checkResultSize, errorCell, isCellError } from "./cell";
import { type OptionsOf, type PricingOptions, pricingOptions, wordOption } from "./options";
import { type Definition, type Frame, type WorksheetFunction, worksheetFunction } from "./worksheet-function";

export const streamOptions = {
  ...pricingOptions,
  output: wordOption("One column alone, the history of refinements, or the table with a header", [
    "estimate",
    "error",
    "samples",
    "status",
    "history",
    "labelled",
  ]),
};

export type StreamOptions = OptionsOf<typeof streamOptions>;

export interface StreamDefinition<Case> extends Definition<Case> {
  /** The numeric argument, usually the strike, along which cases share their points. */
  readonly along?: keyof Case;
  /** The points used unless the options say otherwise; Sobol if absent. */
  readonly points?: PointKind;
  /** One integrand or several, whose rows in order are the cases for `along`'s values. Pilot runs belong here. */
  prepare(shared: Case, along: readonly number[], sampling: Sampling): Task<Integrand | readonly Integrand[]>;
}

export function samplingOf(options: PricingOptions, points: PointKind = "sobol"): Sampling {
  const { samples, shifts, seed = 1 } = options;
  return { tolerance: toleranceFor("sampled", options), points: options.points ?? points, seed, samples, shifts };
}

function distrust({ value, error, status }: Estimate): NoAnswerError | undefined {
  return status.startsWith("unreliable")
    ? new NoAnswerError(`The estimate ${show(value, 6)} ± ${show(error, 2)} is ${status}.`)
    : undefined;
}

/** The rows of an integrand as a `.PRICE` function gives them: a number if it meets the tolerance, or why not. */
export function* sampledPrices(integrand: Integrand, sampling: Sampling): Task<(number | Error)[]> {
  const histories = yield* simulate(integrand, sampling);
  return histories.map((history, row) => {
    const last = history[history.length - 1];
    return (
      distrust(last) ?? accept(last, sampling.tolerance, integrand.rows[row].unit, "Raise samples, or loosen tol.")
    );
  });
}

/** A case's refinements so far, or its blank or error. */
type State = History | "" | CellError | undefined;

const HEADER = ["estimate", "error", "samples", "status"];
/** Rows that share points, and simulations that take turns. Both bound the memory of a large range. */
const MOST_ROWS = 64;
const MOST_AT_ONCE = 64;

function rowOf({ value, error, samples, status }: Estimate): ResultCell[] {
  return [value, error, samples, status];
}

function latestRow(state: State): ResultCell[] {
  if (state === "" || isCellError(state)) return [state, "", "", ""];
  return state?.length ? rowOf(state[state.length - 1]) : ["", "", 0, "running"];
}

function layOut(states: readonly State[], columns: number, output: StreamOptions["output"]): Table {
  if (output === undefined) return states.map(latestRow);
  if (output === "labelled") return [[...HEADER], ...states.map(latestRow)];
  if (output === "history")
    return states.flatMap((state) =>
      Array.isArray(state) && state.length > 0 ? state.map(rowOf) : [latestRow(state)],
    );
  const column = HEADER.indexOf(output);
  const alone = (state: State): ResultCell => {
    if (state === "" || isCellError(state)) return state;
    const doubt = output === "estimate" && state?.length ? distrust(state[state.length - 1]) : undefined;
    return doubt ? errorCell(doubt) : latestRow(state)[column];
  };
  return reshape(states.map(alone), columns);
}

/** Runs the tasks to their ends, a step of each in turn. */
function* inTurns<Item>(items: readonly Item[], start: (item: Item) => Task<void>): Task<void> {
  let running: Task<void>[] = [];
  for (let next = 0; next < items.length || running.length > 0;) {
    while (next < items.length && running.length < MOST_AT_ONCE) running.push(start(items[next++]));
    const unfinished: Task<void>[] = [];
    for (const task of running) {
      if (!task.next().done) unfinished.push(task);
      yield;
    }
    running = unfinished;
  }
}

/** An `.RQMC` or `.IS` function, which streams `estimate, error, samples, status` for each case. */
export function streamFunction<Case extends { options: StreamOptions }>(
  definition: StreamDefinition<Case>,
): WorksheetFunction {
  const run: WorksheetFunction["run"] = function* (args, progress) {
    const { fixed, settled, chains, columns } = yield* broadcast(definition.inputs, args, definition.along, MOST_ROWS);
    const options = fixed.options ?? {};
    const { output } = options as StreamOptions;
    if (output === undefined || output === "labelled") checkResultSize(settled.length, HEADER.length);
    if (output === "history" && settled.length > 2000)
      throw new InputError(`output=history takes at most 2,000 cases, but there are ${settled.length}.`);
    const sampling = samplingOf(options, definition.points);
    const states: State[] = Array.from(settled);
    const frame = (): Frame => ({
      table: layOut(states, columns, output),
      history: [...(states.find(Array.isArray) ?? [])],
    });

    function* sample({ shared, along, places }: Chain<Case>): Task<History[]> {
      const integrands = [yield* definition.prepare(shared, along, sampling)].flat();
      let rows = 0;
      const parts = integrands.map((integrand) => ({
        integrand,
        first: (rows += integrand.rows.length) - integrand.rows.length,
      }));
      yield* inTurns(parts, function* ({ integrand, first }) {
        const show = (histories: History[]): void => {
          histories.forEach((history, row) => (states[places[first + row]] = history));
          progress?.(frame);
        };
        show(yield* simulate(integrand, sampling, show));
      });
      return places.map((place) => states[place] as History);
    }

    yield* inTurns(chains, function* (chain) {
      const outcomes = yield* isolating(chain, definition.along, sample);
      outcomes.forEach(
        (outcome, k) => (states[chain.places[k]] = outcome instanceof Error ? errorCell(outcome) : outcome),
      );
      progress?.(frame);
    });
    return frame().table;
  };
  return worksheetFunction(definition, run, true);
}
