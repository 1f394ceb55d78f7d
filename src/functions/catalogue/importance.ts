import type { Task } from "../../math/task";
import { barrierContract } from "../../methods/fourier/barrier";
import { type Contract, densityContract, europeanContract, multiAssetContract } from "../../methods/fourier/contracts";
import { importanceIntegrand } from "../../methods/fourier/importance";
import type { Integrand } from "../../methods/sampling/integrand";
import type { Model } from "../../models/model";
import type { Market } from "../../models/terminal";
import type { JointCdf } from "../../payoffs/multi-asset";
import type { Barrier } from "../../payoffs/path";
import { SIDES, type Side } from "../../payoffs/side";
import { importanceOptions } from "../fourier-options";
import { type Inputs, marketInputs, modelInput } from "../input";
import { type MultiAssetContract, jointCdfContract, multiAssetContracts, scenarioOf } from "../multi-asset-contracts";
import { type OptionsOf, optionsInput } from "../options";
import { type PathContract, pathContracts } from "../path-contracts";
import { streamFunction, streamOptions } from "../stream-function";
import type { Documentation, WorksheetFunction } from "../worksheet-function";

const keys = { ...streamOptions, ...importanceOptions };

type Options = OptionsOf<typeof keys>;

interface Subject<Terms> extends Pick<Documentation, "category" | "example"> {
  readonly name: string;
  /** What is estimated, as a noun phrase. */
  readonly title: string;
  readonly inputs: Inputs<Terms>;
  contract(terms: Terms): Contract;
}

/** Each case has a contour and a sampler of its own. Cases still share their uniforms, through the seed. */
function importanceFunction<Terms>({
  name,
  title,
  category,
  example,
  inputs,
  contract,
}: Subject<Terms>): WorksheetFunction {
  type Case = Terms & { options: Options };
  return streamFunction<Case>({
    id: `${name}.IS`,
    description: `Streams an unbiased estimate of ${title}, by importance sampling in Fourier space: estimate, error, samples, status.`,
    category,
    example: [...example, '"tol=1e-2"'],
    inputs: { ...inputs, options: optionsInput(keys) } as Inputs<Case>,
    points: "random",
    prepare: (terms, _along, { points }): Task<Integrand> =>
      importanceIntegrand(contract(terms), terms.options, points),
  });
}

function european(side: Side, isDigital: boolean): WorksheetFunction {
  return importanceFunction<Market & { model: Model; strike: number }>({
    name: `${isDigital ? "DIGITAL" : "EURO"}${side.toUpperCase()}`,
    title: `the price of a ${isDigital ? `digital ${side} that pays 1` : `European ${side}`}`,
    category: "European options",
    example: ['"CGMY(C=1, G=5, M=5, Y=0.5)"', "100", "100", "1", "5%", "2%"],
    inputs: { model: modelInput, ...marketInputs },
    contract: (terms) => europeanContract(terms.model, terms, side, terms.strike, isDigital),
  });
}

function barrier({ name, title, inputs, example, payoff }: PathContract): WorksheetFunction {
  return importanceFunction({
    name,
    title: `the price of ${title}`,
    category: "Path-dependent options",
    example,
    inputs,
    contract: (terms) => barrierContract(terms.model, terms, payoff(terms) as Barrier, terms.strike!),
  });
}

function multiAsset({ name, title, inputs, example, along, payoff }: MultiAssetContract): WorksheetFunction {
  return importanceFunction({
    name,
    title: along ? `the price of ${title}` : title,
    category: "Multi-asset options",
    example,
    inputs,
    contract: (terms) => multiAssetContract(scenarioOf(terms), payoff(terms), terms.strike ?? 0),
  });
}

const jointDensity = importanceFunction({
  name: "JOINTPDF",
  title: "the joint density of the assets' prices at expiry",
  category: "Multi-asset options",
  example: jointCdfContract.example,
  inputs: jointCdfContract.inputs,
  contract: (terms) => densityContract(scenarioOf(terms), (jointCdfContract.payoff(terms) as JointCdf).levels),
});

/** These payoffs have no single transform. */
const WITHOUT_TRANSFORM = ["CALLONMAX", "PUTONMIN"];

export const importanceFunctions: readonly WorksheetFunction[] = [
  ...[false, true].flatMap((isDigital) => SIDES.map((side) => european(side, isDigital))),
  ...pathContracts.filter(({ kind }) => kind === "barrier").map(barrier),
  ...[...multiAssetContracts, jointCdfContract].filter(({ name }) => !WITHOUT_TRANSFORM.includes(name)).map(multiAsset),
  jointDensity,
];
