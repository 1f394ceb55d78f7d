import type { Task } from "../../math/task";
import type { Claim } from "../../methods/european/claim";
import { cosMethod } from "../../methods/european/cos";
import { carrMadanMethod } from "../../methods/european/fft";
import { europeanGreeks } from "../../methods/european/greeks";
import { hilbertMethod } from "../../methods/european/hilbert";
import type { GridMethod } from "../../methods/european/line-grid";
import { toleranceFor } from "../../methods/tolerance";
import { assembleModel } from "../../models/create";
import { namedFamilies } from "../../models/families";
import type { Law, Model, ModelFamily, ParameterValues } from "../../models/model";
import { between } from "../../models/parameter";
import { type Market, terminal } from "../../models/terminal";
import { SIDES, type Side } from "../../payoffs/side";
import { contourPrices, gridValues } from "../european-results";
import { type Named, greekOutput, greekValue, greeksFunction, isWanted } from "../greeks-function";
import { type Inputs, marketInputs, modelInput } from "../input";
import { type PricingOptions, numberOption, optionsInput, pricingOptions, wordOption } from "../options";
import { requiredParameters, singleParameterInput, typicalArguments } from "../parameter-inputs";
import { chainFunction } from "../value-function";
import type { WorksheetFunction } from "../worksheet-function";

const category = "European options";
const MARKET_EXAMPLE = ["100", "{90;100;110}", "1", "5%", "2%"];
const HESTON_EXAMPLE = '"HESTON(v0=0.04, kappa=1.5, theta=0.04, xi=0.5, rho=-0.7)"';
const inputs = { model: modelInput, ...marketInputs };

/** A function without options cannot be given an `abstol`, so it accepts an error that is mere rounding of the spot. */
const ROUNDING = 1e-14;

/** A long series of jumps, or a Bessel function, can take too long for the main thread. */
const SLOW_AT_TIMES = ["BATES", "GH"];

type Quote = Market & { strike: number };
type Contract = Quote & { model: Model; options: PricingOptions };

function familyFunction(family: ModelFamily, side: Side): WorksheetFunction {
  const parameters = requiredParameters(family);
  const parameterInputs = Object.fromEntries(parameters.map(([name, one]) => [name, singleParameterInput(one)]));
  const claim: Claim = { kind: "option", side };
  return chainFunction({
    id: `${family.name}.${side.toUpperCase()}`,
    description: `Price of a European ${side}. Model: ${family.title}.`,
    category,
    example: [...MARKET_EXAMPLE, ...typicalArguments(family)],
    inputs: { ...marketInputs, ...parameterInputs } as Inputs<Quote & ParameterValues>,
    quick: !SLOW_AT_TIMES.includes(family.name),
    along: "strike",
    // The case holds the model's values beside the market's, and no name is in both.
    compute: (one, strikes) =>
      contourPrices(terminal(assembleModel(family, one), one), claim, strikes, one.spot, {
        abstol: ROUNDING * one.spot,
      }),
  });
}

function onGrid(
  one: Contract,
  claim: Claim,
  strikes: readonly number[],
  method: (law: Law) => GridMethod,
): Task<(number | Error)[]> {
  const end = terminal(one.model, one);
  const [size, unit] = claim.kind === "option" ? [end.discount * end.forward, one.spot] : [end.discount, 1];
  return gridValues(end, claim, () => method(end.law), strikes, { factor: () => size, unit }, one.options);
}

function payoffFunctions(claim: Claim): WorksheetFunction[] {
  const { kind, side } = claim;
  const payoff = `${kind === "option" ? "EURO" : "DIGITAL"}${side.toUpperCase()}`;
  const name =
    kind === "option"
      ? `a European ${side}`
      : `a digital that pays 1 if the asset ends ${side === "call" ? "above" : "below"} the strike`;
  const method = wordOption("The saddle-point contour, the cosine series, or Gil-Pelaez's formula", [
    "auto",
    "cos",
    "hilbert",
  ]);
  return [
    chainFunction({
      id: `${payoff}.PRICE`,
      description: `Price of ${name}, under any model.`,
      category,
      example: [HESTON_EXAMPLE, ...MARKET_EXAMPLE],
      inputs: { ...inputs, options: optionsInput({ ...pricingOptions, method }) },
      along: "strike",
      compute(one, strikes) {
        const { method: chosen = "auto" } = one.options;
        if (chosen !== "auto")
          return onGrid(one, claim, strikes, (law) => (chosen === "cos" ? cosMethod : hilbertMethod)(law, claim));
        return contourPrices(terminal(one.model, one), claim, strikes, kind === "option" ? one.spot : 1, one.options);
      },
    }),
    greeksFunction({
      id: `${payoff}.GREEKS`,
      description: `Price and sensitivities of ${name}, to the market and to each of the model's parameters.`,
      category,
      example: [HESTON_EXAMPLE, "100", "100", "1", "5%", "2%"],
      inputs: { ...inputs, options: optionsInput({ ...pricingOptions, output: greekOutput }) },
      *compute(one): Task<Named[]> {
        const tolerance = toleranceFor("deterministic", one.options);
        const values = new Map<string, number | Error>();
        for (const greek of europeanGreeks(one.model, one, claim, one.strike)) {
          values.set(greek.name, isWanted(one.options.output, greek.name) ? greekValue(greek, tolerance) : 0);
          yield;
        }
        return [values];
      },
    }),
  ];
}

function carrMadanFunction(side: Side): WorksheetFunction {
  const damping = numberOption("The power of the price that the line of integration runs through", between(-1e6, 1e6));
  return chainFunction({
    id: `EURO${side.toUpperCase()}.FFT`,
    description: `Prices of European ${side}s by Carr and Madan's fast Fourier transform, on a grid chosen from the tolerance.`,
    category,
    example: [HESTON_EXAMPLE, ...MARKET_EXAMPLE],
    inputs: { ...inputs, options: optionsInput({ ...pricingOptions, damping }) },
    along: "strike",
    compute: (one, strikes) =>
      onGrid(one, { kind: "option", side }, strikes, (law) => carrMadanMethod(law, side, one.options.damping)),
  });
}

export const europeanFunctions: readonly WorksheetFunction[] = [
  ...namedFamilies.flatMap((family) => SIDES.map((side) => familyFunction(family, side))),
  ...SIDES.flatMap((side) => [...payoffFunctions({ kind: "option", side }), carrMadanFunction(side)]),
  ...SIDES.flatMap((side) => payoffFunctions({ kind: "cash", side })),
];
