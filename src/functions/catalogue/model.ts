import { forEachAsset, forEachPair } from "../../models/assets";
import { createModel, withValues } from "../../models/create";
import { entriesOf, entryNamed, withEntry } from "../../models/entries";
import { families, findFamily } from "../../models/families";
import type { Model, ModelFamily, ParameterValues } from "../../models/model";
import { broadcast } from "../broadcast";
import type { Filled } from "../cell";
import { type Named, namedTable } from "../greeks-function";
import { type SingleInput, modelInput } from "../input";
import { parameterInput, typicalArguments, typicalModelText } from "../parameter-inputs";
import { parseValue } from "../text/assignments";
import { printModel } from "../text/model-text";
import { toParameterValue } from "../text/parameter-value";
import { toNumber } from "../text/raw";
import { type ChainDefinition, computeAll, valueFunction } from "../value-function";
import { type WorksheetFunction, worksheetFunction } from "../worksheet-function";

const HESTON_TEXT = typicalModelText(findFamily("HESTON")!);
/** Heston's model as an affine diffusion. */
const AFFINE_EXAMPLE = ["{0,0.04}", "{0,0.06}", "{0,-0.5;0,-1.5}", "{0,0;0,0}", "{0,0;0,0;1,-0.35;-0.35,0.25}"];

function modelTextFunction(family: ModelFamily): WorksheetFunction {
  return valueFunction<ParameterValues>({
    id: `${family.name}.MODEL`,
    description: `Model text for the pricing functions: ${family.title}.`,
    category: "Models",
    example: family.name === "AFFINE" ? AFFINE_EXAMPLE : typicalArguments(family),
    perCase: "string",
    inputs: Object.fromEntries(
      Object.entries(family.parameters).map(([name, parameter]) => [name, parameterInput(parameter)]),
    ),
    compute: (values) => printModel(createModel(family, values)),
  });
}

/** The model with a list for `sigma2` or a matrix for `corr1_2` to be found in, where one number stood for them all. */
function spelledOut(model: Model, key: string): Model {
  const { family, values, dynamics } = model;
  const name = /^([a-z]+)\d/i.exec(key)?.[1].toLowerCase() ?? "";
  const shape = Object.hasOwn(family.parameters, name) ? family.parameters[name].shape : undefined;
  if (dynamics.assets === undefined || (shape !== "perAsset" && shape !== "perPair")) return model;
  const spread = shape === "perAsset" ? forEachAsset : forEachPair;
  return withValues(model, { [name]: spread(values[name] as number, dynamics.assets) });
}

function setEntry(model: Model, key: string, value: Filled): Model {
  const whole = spelledOut(model, key);
  // A symmetric matrix lists each pair once.
  const name = key.replace(/^([a-z]+)(\d+)_(\d+)$/i, (same, parameter: string, i, j) =>
    model.family.parameters[parameter.toLowerCase()]?.shape === "perPair" && +i > +j ? `${parameter}${j}_${i}` : same,
  );
  return withEntry(whole, entryNamed(whole, name), toNumber(value, "value"));
}

/** The model with a whole parameter (`rho`, `corr`) or one of its numbers (`sigma2`, `corr1_2`) changed. */
export function setParameter(model: Model, key: string, value: Filled): Model {
  const name = Object.keys(model.family.parameters).find((name) => name.toLowerCase() === key.trim().toLowerCase());
  if (name === undefined) return setEntry(model, key.trim(), value);
  const raw = typeof value === "string" ? parseValue(value, name) : value;
  return withValues(model, { [name]: toParameterValue(raw, name, model.family.parameters[name]) });
}

function anyCell(help: string): SingleInput<Filled> {
  return { kind: "single", help, decode: (cell) => cell };
}

const modelSet = valueFunction({
  id: "MODEL.SET",
  description: "Model text with one parameter changed.",
  category: "Models",
  example: [HESTON_TEXT, '"rho"', "-0.3"],
  perCase: "string",
  inputs: {
    model: modelInput,
    name: {
      ...anyCell('A parameter, such as "rho"; or one asset\'s or pair\'s, such as "sigma2" or "corr1_2"'),
      zeroIsBlank: true,
    },
    value: anyCell('The new value: a number, or a list as text such as "[0.2,0.3]"'),
  },
  compute: ({ model, name, value }) => printModel(setParameter(model, String(name), value)),
});

const parameterList: ChainDefinition<{ model: Model }, Named> = {
  id: "MODEL.PARAMS",
  description: "A model's parameters in two columns, name and value, with a row for each number.",
  category: "Models",
  example: [HESTON_TEXT],
  inputs: { model: modelInput },
  quick: true,
  *compute({ model }) {
    return [new Map(entriesOf(model).map(({ name, value }) => [name, value]))];
  },
};

const modelParams = worksheetFunction(parameterList, function* (args) {
  return namedTable(yield* computeAll(parameterList, yield* broadcast(parameterList.inputs, args)));
});

export const modelFunctions: readonly WorksheetFunction[] = [...families.map(modelTextFunction), modelSet, modelParams];
