import { greekOutput, greeksFunction } from "../greeks-function";
import { optionsInput, pricingOptions } from "../options";
import { type PathContract, pathContracts } from "../path-contracts";
import { pathGreeks, pathPrices } from "../path-results";
import { chainFunction } from "../value-function";
import type { WorksheetFunction } from "../worksheet-function";
import { pathSamplerOptions } from "./path-stream";

const category = "Path-dependent options";
const options = { ...pricingOptions, ...pathSamplerOptions };

function functionsOf(contract: PathContract): WorksheetFunction[] {
  const { name, title, inputs, along, example } = contract;
  return [
    chainFunction({
      id: `${name}.PRICE`,
      description: `Price of ${title}${contract.kind === "bermudan" ? " under a Lévy model" : ": to the tolerance under a Lévy model, and by simulation under any other"}.`,
      category,
      example,
      inputs: { ...inputs, options: optionsInput(options) },
      along,
      compute: (one, strikes) => pathPrices(contract, one, strikes),
    }),
    greeksFunction({
      id: `${name}.GREEKS`,
      description: `Price and sensitivities of ${title}, to the market and to each of the model's parameters.`,
      category,
      example,
      inputs: { ...inputs, options: optionsInput({ ...options, output: greekOutput }) },
      *compute(one) {
        return [yield* pathGreeks(contract, one, one[along]!)];
      },
    }),
  ];
}

export const pathPriceFunctions: readonly WorksheetFunction[] = pathContracts.flatMap(functionsOf);
