import { InputError } from "../../math/errors";
import type { Vector } from "../../math/matrix";
import { createModel } from "../../models/create";
import type { Model, ModelFamily, ParameterValues } from "../../models/model";

/** A free parameter's coordinate, in which a change of 1 is a large one wherever the parameter is. */
interface Axis {
  readonly name: string;
  readonly bounds: readonly [number, number];
  toCoordinate(value: number, others: ParameterValues): number;
  toValue(x: number, others: ParameterValues): number;
}

/** The models that a calibration may try. */
export interface Space {
  readonly names: readonly string[];
  readonly lower: Vector;
  readonly upper: Vector;
  /** The nearest point within the bounds. */
  pointOf(values: ParameterValues): Vector;
  /** Nothing where the parameters do not go together. */
  modelAt(x: Vector): Model | undefined;
}

/** The logarithm of a positive parameter; for one that may be 0, asinh, which is a logarithm away from 0. */
function plainAxis(name: string, [low, high]: readonly [number, number], typical: number): Axis {
  const scale = Math.abs(typical);
  const toCoordinate = (value: number): number => (low > 0 ? Math.log(value) : Math.asinh(value / scale));
  const bounds = [toCoordinate(low), toCoordinate(high)] as const;
  const inside = (x: number): number => Math.min(high, Math.max(low, low > 0 ? Math.exp(x) : scale * Math.sinh(x)));
  return { name, bounds, toCoordinate, toValue: (x) => (x <= bounds[0] ? low : x >= bounds[1] ? high : inside(x)) };
}

/** NIG and GH need alpha − ½ > |beta + ½|, and fits lie close to that edge. The coordinate is the room left, which has no edge. */
function alphaAxis(high: number): Axis {
  const edge = ({ beta }: ParameterValues): number => (beta as number) + 0.5;
  return {
    name: "alpha",
    bounds: [Math.log(0.02), Math.log(high)],
    toCoordinate: (alpha, others) => Math.log(Math.max((alpha - 0.5) ** 2 - edge(others) ** 2, 0)) / 2,
    toValue: (x, others) => 0.5 + Math.hypot(edge(others), Math.exp(x)),
  };
}

/** The parameters that calibration can move. */
export function searchable({ parameters }: ModelFamily): string[] {
  return Object.keys(parameters).filter((name) => parameters[name].search);
}

export function spaceOf(family: ModelFamily, start: ParameterValues, fixed: readonly string[]): Space {
  const isHyperbolic = "alpha" in family.parameters && start.shape === undefined;
  const names = searchable(family).filter((name) => !fixed.includes(name));
  const axes = names.map((name) => {
    const { search, typical } = family.parameters[name];
    const [value, alpha] = [start[name] as number, (start.alpha as number) * (1 - 1e-6)];
    if (isHyperbolic && name === "alpha") return alphaAxis(Math.max(search![1], value));
    if (isHyperbolic && name === "beta" && fixed.includes("alpha"))
      return plainAxis(name, [-alpha, alpha - 1], typical as number);
    // A start beyond the usual bounds widens them.
    const low = value > 0 || search![0] <= 0 ? Math.min(search![0], value) : search![0];
    return plainAxis(name, [low, Math.max(search![1], value)], typical as number);
  });
  return {
    names,
    lower: axes.map(({ bounds }) => bounds[0]),
    upper: axes.map(({ bounds }) => bounds[1]),
    pointOf: (values) =>
      axes.map(({ name, bounds, toCoordinate }) =>
        Math.min(bounds[1], Math.max(bounds[0], toCoordinate(values[name] as number, values))),
      ),
    modelAt(x) {
      const values = { ...start };
      // Last to first, because alpha's value depends on beta's.
      for (let i = axes.length - 1; i >= 0; i--) values[names[i]] = axes[i].toValue(x[i], values);
      try {
        return createModel(family, values);
      } catch (failure) {
        if (failure instanceof InputError) return undefined;
        throw failure;
      }
    },
  };
}
