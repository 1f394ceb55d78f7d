/** Importance sampling in Fourier space, after Dey and Juneja, and Belomestny, Chen and Wang. */
import { InputError, NoAnswerError } from "../../math/errors";
import type { PointKind } from "../../math/points";
import type { Task } from "../../math/task";
import type { Variables } from "../../payoffs/transforms";
import type { Integrand } from "../sampling/integrand";
import type { Contract } from "./contracts";
import { dualFamily } from "./dual";
import { automaticFamilies, dampingOf, parsevalIntegrand } from "./engine";
import { estimator } from "./estimator";
import { type Family, exponentialPowerFamily, paretoFamily } from "./families";
import { planGilPelaez, probabilitiesOf } from "./gil-pelaez";
import type { SampledLaw } from "./laws";
import { type Strategy, powersOf } from "./parseval";
import { type Settings, parametersOf, samplerName } from "./settings";

const SAMPLER_KEYS = {
  pareto: ["epsilon", "scale"],
  exppower: ["power", "scale"],
  laplace: ["scale"],
  dual: [],
} as const;

type Name = keyof typeof SAMPLER_KEYS;

export interface ImportanceSettings extends Settings<Name> {
  readonly method?: "auto" | "parseval" | "gilpelaez";
}

function namedFamily(name: Name, settings: Settings, law: SampledLaw, variables: Variables): Family {
  const { assets } = variables;
  const parameters = parametersOf(settings, { assets, count: law.assets });
  if (name === "pareto") return paretoFamily(assets.length, parameters);
  if (name === "exppower") return exponentialPowerFamily(assets.length, parameters);
  if (name === "laplace") return exponentialPowerFamily(assets.length, { ...parameters, power: assets.map(() => 1) });
  return dualFamily(
    { cost: law.cost, contains: () => true, log: (z) => law.cumulant(powersOf(variables, law.assets, z)) },
    assets.length,
    law.isIndependent === true,
  );
}

function* gilPelaezIntegrand(
  contract: Contract,
  settings: ImportanceSettings,
  name: Name | "auto",
  points: PointKind,
): Task<Integrand> {
  const { box, parts, unit, bounds } = contract;
  if (!box) {
    throw new NoAnswerError(
      "method=gilpelaez inverts distribution functions, and serves European and digital options, CONPUT, CONDITIONALCALL and the JOINT functions. Use method=parseval.",
    );
  }
  const [{ law, weight }] = parts;
  const probabilities = probabilitiesOf(law, box, box.forwards, weight);
  const assets = probabilities.sides.map(({ asset }) => asset);
  if (name === "dual" && assets.length > 1)
    throw new NoAnswerError(
      "With several assets method=gilpelaez needs independent frequencies, unlike sampler=dual's. Use method=parseval.",
    );
  const families =
    name === "auto"
      ? [paretoFamily(assets.length), exponentialPowerFamily(assets.length)]
      : [namedFamily(name, settings, law, { assets })];
  return estimator({
    ...(yield* planGilPelaez(probabilities, families, points)),
    unit,
    bounds,
    accuracy: law.accuracy,
  });
}

/** The contract's value as one row, with no bias: each sample's mean is the value itself. */
export function* importanceIntegrand(
  contract: Contract,
  settings: ImportanceSettings,
  points: PointKind,
): Task<Integrand> {
  const name = samplerName(settings, SAMPLER_KEYS);
  const strategy: Strategy = {
    damping: dampingOf(settings, contract),
    refines: true,
    folds: name === "auto",
    families: (law, transform) =>
      name === "auto"
        ? automaticFamilies(transform.assets.length, points)
        : [namedFamily(name, settings, law, transform)],
  };
  if (settings.method === "gilpelaez") {
    if (settings.damping)
      throw new InputError("options has damping, but method=gilpelaez has none. It goes with method=parseval.");
    // A density is inverted along the real frequencies: Dey and Juneja's (3).
    if (contract.kind === "density")
      return yield* parsevalIntegrand(
        contract,
        { ...strategy, damping: (_, { assets }) => assets.map(() => 0) },
        points,
      );
    if (contract.parts.some(({ forms }) => forms[0].transform))
      return yield* gilPelaezIntegrand(contract, settings, name, points);
  }
  return yield* parsevalIntegrand(contract, strategy, points);
}
