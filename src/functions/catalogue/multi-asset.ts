import type { Task } from "../../math/task";
import { type Estimator, integrandOf } from "../../methods/conditional/estimator";
import { planFor } from "../../methods/conditional/plan";
import {
  type MultiAssetCase,
  type MultiAssetContract,
  jointCdfContract,
  multiAssetContracts,
  scenarioOf,
} from "../multi-asset-contracts";
import { type PricingOptions, optionsInput, pricingOptions } from "../options";
import { type StreamOptions, sampledPrices, samplingOf, streamFunction, streamOptions } from "../stream-function";
import { chainFunction } from "../value-function";
import type { WorksheetFunction } from "../worksheet-function";

const category = "Multi-asset options";

function* estimators(
  contract: MultiAssetContract,
  shared: MultiAssetCase,
  strikes: readonly number[],
): Task<Estimator[]> {
  const [scenario, payoff] = [scenarioOf(shared), contract.payoff(shared)];
  const rows: Estimator[] = [];
  for (const strike of strikes) rows.push(yield* (yield* planFor(scenario, payoff, strike)).estimator(scenario));
  return rows;
}

function rqmcFunction(contract: MultiAssetContract): WorksheetFunction {
  return streamFunction<MultiAssetCase & { options: StreamOptions }>({
    id: `${contract.name}.RQMC`,
    description: `Streams an estimate of ${contract.title}, with its error, by randomised quasi-Monte Carlo.`,
    category,
    example: contract.example,
    inputs: { ...contract.inputs, options: optionsInput(streamOptions) },
    along: contract.along,
    *prepare(shared, strikes) {
      return integrandOf(yield* estimators(contract, shared, strikes));
    },
  });
}

function priceFunction(contract: MultiAssetContract): WorksheetFunction {
  return chainFunction<MultiAssetCase & { options: PricingOptions }>({
    id: `${contract.name}.PRICE`,
    description: `The price of ${contract.title}.`,
    category,
    example: contract.example,
    inputs: { ...contract.inputs, options: optionsInput(pricingOptions) },
    along: contract.along,
    *compute(shared, strikes) {
      return yield* sampledPrices(
        integrandOf(yield* estimators(contract, shared, strikes)),
        samplingOf(shared.options),
      );
    },
  });
}

export const multiAssetFunctions: readonly WorksheetFunction[] = [
  ...multiAssetContracts.flatMap((contract) => [priceFunction(contract), rqmcFunction(contract)]),
  rqmcFunction(jointCdfContract),
];
