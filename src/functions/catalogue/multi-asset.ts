import { InputError, NoAnswerError } from "../../math/errors";
import type { Task } from "../../math/task";
import { type Estimator, integrandOf, integrandsOf } from "../../methods/conditional/estimator";
import { planFor, unitOf } from "../../methods/conditional/plan";
import { fourierIntegrand } from "../../methods/fourier/fourier-rqmc";
import { multiAssetGreeks } from "../../methods/multi-asset/greeks";
import { oneAssetGreeks, oneAssetPrice } from "../../methods/multi-asset/one-asset";
import { type Method, type Tolerances, quadraturePrice } from "../../methods/multi-asset/price";
import type { Integrand } from "../../methods/sampling/integrand";
import { accept, toleranceFor } from "../../methods/tolerance";
import type { Scenario } from "../../models/scenario";
import type { MultiAssetPayoff } from "../../payoffs/multi-asset";
import { fourierRqmcOptions } from "../fourier-options";
import { type Named, greekOutput, greekValue, greeksFunction, isWanted } from "../greeks-function";
import {
  type MultiAssetCase,
  type MultiAssetContract,
  jointCdfContract,
  multiAssetContracts,
  scenarioOf,
} from "../multi-asset-contracts";
import { type OptionsOf, type PricingOptions, optionsInput, pricingOptions, wordOption } from "../options";
import { sampledPrices, samplingOf, streamFunction, streamOptions } from "../stream-function";
import { chainFunction } from "../value-function";
import type { WorksheetFunction } from "../worksheet-function";

const category = "Multi-asset options";
const method = wordOption("conditional integrates over prices, and fourier over frequencies", [
  "auto",
  "fourier",
  "conditional",
]);
const rqmcOptions = { ...streamOptions, method, ...fourierRqmcOptions };
const priceOptions = { ...pricingOptions, method };
const greeksOptions = { ...pricingOptions, output: greekOutput };

/** A lone asset may follow any model. */
function scenarioFor(terms: MultiAssetCase): Scenario {
  const { model, spot, dividend, expiry, rate } = terms;
  if (model.dynamics.joint || spot.length > 1) return scenarioOf(terms);
  if (dividend.length > 1) throw new InputError(`spot has 1 asset, but dividend has ${dividend.length}.`);
  return { model, spots: spot, dividends: [dividend[0] ?? 0], expiry, rate };
}

/** Conditional sampling wherever it applies, as it reaches a tolerance sooner than sampling frequencies does. */
function isConditional({ model }: Scenario, method: Method): boolean {
  if (model.dynamics.mixture || method !== "conditional")
    return method !== "fourier" && model.dynamics.mixture !== undefined;
  throw new NoAnswerError(
    `method=conditional serves BS, VG, NIG and GH, but the model is ${model.family.name}. Use method=auto.`,
  );
}

function tolerancesOf(options: PricingOptions): Tolerances {
  return {
    deterministic: toleranceFor("deterministic", options),
    sampled: toleranceFor("sampled", { ...options, tol: options.tol || (options.abstol ? 0 : undefined) }),
  };
}

function* conditionalEstimator(scenario: Scenario, payoff: MultiAssetPayoff, strike: number): Task<Estimator> {
  return yield* (yield* planFor(scenario, payoff, strike)).estimator(scenario);
}

function* priceOf(
  scenario: Scenario,
  payoff: MultiAssetPayoff,
  strike: number,
  options: OptionsOf<typeof priceOptions>,
): Task<number | Error> {
  const { method = "auto" } = options;
  const tolerances = tolerancesOf(options);
  const unit = unitOf(payoff, scenario.spots);
  const conditional = isConditional(scenario, method);
  if (scenario.spots.length === 1 && method !== "conditional")
    return accept(oneAssetPrice(scenario, payoff, strike), tolerances.deterministic, unit);
  const { price, estimator } = yield* quadraturePrice(scenario, payoff, strike, method, tolerances);
  if (price !== undefined) return Math.max(0, price);
  const sampling = samplingOf(options);
  const integrand = conditional
    ? integrandOf([estimator!])
    : yield* fourierIntegrand(scenario, payoff, strike, {}, sampling);
  return (yield* sampledPrices(integrand, sampling))[0];
}

function rqmcFunction({
  name,
  title,
  example,
  inputs,
  along,
  payoff: payoffOf,
}: MultiAssetContract): WorksheetFunction {
  return streamFunction<MultiAssetCase & { options: OptionsOf<typeof rqmcOptions> }>({
    id: `${name}.RQMC`,
    description: `Streams an estimate of ${title}, with its error, by randomised quasi-Monte Carlo.`,
    category,
    example,
    inputs: { ...inputs, options: optionsInput(rqmcOptions) },
    along,
    *prepare(shared, strikes, sampling): Task<Integrand | Integrand[]> {
      const { options } = shared;
      const [scenario, payoff] = [scenarioFor(shared), payoffOf(shared)];
      const fourierKey = Object.keys(fourierRqmcOptions).find((key) => key in options);
      if (fourierKey && options.method === "conditional")
        throw new InputError(`${fourierKey} belongs to method=fourier, but method is conditional.`);
      const method = fourierKey ? "fourier" : (options.method ?? "auto");
      if (isConditional(scenario, method)) {
        const rows: Estimator[] = [];
        for (const strike of strikes) {
          rows.push(yield* conditionalEstimator(scenario, payoff, strike));
          yield;
        }
        return integrandsOf(rows);
      }
      if (scenario.spots.length === 1 && method === "auto") {
        const unit = unitOf(payoff, scenario.spots);
        const prices = strikes.map((strike) => oneAssetPrice(scenario, payoff, strike));
        if (prices.every((price) => !(accept(price, toleranceFor("deterministic"), unit) instanceof Error)))
          return integrandOf(prices.map(({ value, error }) => ({ unit, offset: value, bias: error, parts: [] })));
      }
      const integrands: Integrand[] = [];
      for (const strike of strikes)
        integrands.push(yield* fourierIntegrand(scenario, payoff, strike, options, sampling));
      return integrands;
    },
  });
}

function priceFunction({ name, title, example, inputs, payoff }: MultiAssetContract): WorksheetFunction {
  return chainFunction<MultiAssetCase & { options: OptionsOf<typeof priceOptions> }>({
    id: `${name}.PRICE`,
    description: `Price of ${title}, by quadrature for a few assets and by sampling for more.`,
    category,
    example,
    inputs: { ...inputs, options: optionsInput(priceOptions) },
    *compute(one) {
      return [yield* priceOf(scenarioFor(one), payoff(one), one.strike!, one.options)];
    },
  });
}

function* greeksOf(
  scenario: Scenario,
  payoff: MultiAssetPayoff,
  strike: number,
  options: OptionsOf<typeof greeksOptions>,
): Task<Named> {
  const wanted = (name: string): boolean => isWanted(options.output, name);
  const tolerances = tolerancesOf(options);
  if (scenario.spots.length === 1) {
    const greeks = new Map<string, number | Error>();
    for (const greek of oneAssetGreeks(scenario, payoff, strike)) {
      greeks.set(greek.name, wanted(greek.name) ? greekValue(greek, tolerances.deterministic) : 0);
      yield;
    }
    return greeks;
  }
  if (!scenario.model.dynamics.mixture) {
    throw new NoAnswerError(
      `Greeks on several assets need BS, VG, NIG or GH, but the model is ${scenario.model.family.name}. Use OPTION.TABLE over the payoff's .PRICE function.`,
    );
  }
  const greeks = yield* multiAssetGreeks(scenario, payoff, strike, wanted, tolerances, samplingOf(options));
  return wanted("price") ? greeks.set("price", yield* priceOf(scenario, payoff, strike, options)) : greeks;
}

function sensitivitiesFunction({ name, title, example, inputs, payoff }: MultiAssetContract): WorksheetFunction {
  return greeksFunction<MultiAssetCase & { options: OptionsOf<typeof greeksOptions> }>({
    id: `${name}.GREEKS`,
    description: `Price and sensitivities of ${title}: to each asset, to the market, and to correlation and the model's other parameters.`,
    category,
    example,
    inputs: { ...inputs, options: optionsInput(greeksOptions) },
    *compute(one) {
      return [yield* greeksOf(scenarioFor(one), payoff(one), one.strike!, one.options)];
    },
  });
}

export const multiAssetFunctions: readonly WorksheetFunction[] = [
  ...multiAssetContracts.flatMap((contract) => [
    priceFunction(contract),
    sensitivitiesFunction(contract),
    rqmcFunction(contract),
  ]),
  rqmcFunction(jointCdfContract),
];
