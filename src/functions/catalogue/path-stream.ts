import { pathIntegrand } from "../../methods/paths/integrand";
import { type SamplePathOptions, samplePaths } from "../../methods/paths/sample-paths";
import type { Model } from "../../models/model";
import { between } from "../../models/parameter";
import type { Market } from "../../models/terminal";
import { SIDES, type Side } from "../../payoffs/side";
import { broadcast } from "../broadcast";
import { type Table, checkResultSize } from "../cell";
import { type Schedule, datesInput, timesOf } from "../dates-input";
import { marketInputs, modelInput, numberInput } from "../input";
import { numberOption, optionsInput, pricingOptions, wholeNumber, wordOption } from "../options";
import { type PathContract, pathContracts } from "../path-contracts";
import { streamFunction, streamOptions } from "../stream-function";
import { type ChainDefinition, computeAll } from "../value-function";
import { type WorksheetFunction, worksheetFunction } from "../worksheet-function";

export const pathSamplerOptions = {
  sampler: wordOption("Steps from a table of their distribution, or by the model's own construction", [
    "auto",
    "table",
    "direct",
  ]),
  control: wordOption("Control variates", ["on", "off"]),
  bias: numberOption("Bias tolerance of the sampler, as a share of the spot", between(1e-14, 0.1)),
};

const options = optionsInput({ ...streamOptions, ...pathSamplerOptions });
const NIG_EXAMPLE = '"NIG(alpha=15, beta=-5, delta=0.5)"';
const STREAMS = "by simulation: estimate, 95% error, samples and status.";

function vanillaFunction(kind: "european" | "digital", side: Side): WorksheetFunction {
  return streamFunction({
    id: `${kind === "european" ? "EURO" : "DIGITAL"}${side.toUpperCase()}.RQMC`,
    description: `Streams the price of a ${kind === "european" ? `European ${side}` : `digital ${side} that pays 1`}, ${STREAMS}`,
    category: "European options",
    example: [NIG_EXAMPLE, "100", "100", "1", "5%", "2%"],
    inputs: { model: modelInput, ...marketInputs, options },
    along: "strike",
    prepare: (one, strikes, sampling) => pathIntegrand(one.model, one, { kind, side }, strikes, one.options, sampling),
  });
}

function pathFunction({ name, title, inputs, along, example, payoff }: PathContract): WorksheetFunction {
  return streamFunction({
    id: `${name}.RQMC`,
    description: `Streams the price of ${title}, ${STREAMS}`,
    category: "Path-dependent options",
    example: [...example, '"tol=1e-3"'],
    inputs: { ...inputs, options },
    along,
    prepare: (one, strikes, sampling) => pathIntegrand(one.model, one, payoff(one), strikes, one.options, sampling),
  });
}

interface PathsCase extends Market {
  readonly model: Model;
  readonly dates: Schedule;
  readonly count: number;
  readonly options: SamplePathOptions;
}

const { spot, expiry, rate, dividend } = marketInputs;
const { sampler, bias } = pathSamplerOptions;

const paths: ChainDefinition<PathsCase, Table> = {
  id: "MODEL.PATHS",
  description:
    "Simulated prices for a chart: a column for each path, with the spot in the first row and then a row for each date.",
  category: "Path-dependent options",
  example: [NIG_EXAMPLE, "100", "1", "5%", "2%", "12", "3"],
  inputs: {
    model: modelInput,
    spot,
    expiry,
    rate,
    dividend,
    dates: datesInput,
    count: numberInput("Number of paths", wholeNumber(1, 16_384)),
    options: optionsInput({ seed: pricingOptions.seed, points: pricingOptions.points, sampler, bias }),
  },
  *compute(one) {
    const times = timesOf(one.dates, one.expiry);
    const distinct = [...new Set(times)];
    const [today, ...later] = yield* samplePaths(one.model, one, distinct, one.count, one.options);
    return [[today, ...times.map((time) => later[distinct.indexOf(time)])]];
  },
};

/** Several cases stand side by side. A blank or bad one takes one column. */
const modelPaths = worksheetFunction(paths, function* (args) {
  const cases = yield* broadcast(paths.inputs, args);
  const dates = cases.fixed.dates!;
  const rows = 1 + ("count" in dates ? dates.count : dates.times.length);
  checkResultSize(
    rows,
    cases.chains.reduce((sum, { shared }) => sum + shared.count - 1, cases.settled.length),
  );
  const outcomes = yield* computeAll(paths, cases);
  return Array.from({ length: outcomes.some(Array.isArray) ? rows : 1 }, (_, row) =>
    outcomes.flatMap((outcome) => (Array.isArray(outcome) ? outcome[row] : [row === 0 ? outcome : ""])),
  );
});

export const pathStreamFunctions: readonly WorksheetFunction[] = [
  ...SIDES.flatMap((side) => [vanillaFunction("european", side), vanillaFunction("digital", side)]),
  ...pathContracts.filter(({ kind }) => kind !== "bermudan").map(pathFunction),
  modelPaths,
];
