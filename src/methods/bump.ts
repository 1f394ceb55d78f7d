import { InputError, NoAnswerError } from "../math/errors";
import type { Vector } from "../math/matrix";
import { movesOf } from "../models/moves";
import type { Scenario } from "../models/scenario";

/** Steps and weights of a difference formula, in units of the step. */
type Stencil = readonly (readonly [number, number])[];

const CENTRAL: Record<2 | 4, Stencil> = {
  2: [
    [-1, -1 / 2],
    [1, 1 / 2],
  ],
  4: [
    [-2, 1 / 12],
    [-1, -2 / 3],
    [1, 2 / 3],
    [2, -1 / 12],
  ],
};
const ONE_SIDED: Record<2 | 4, Stencil> = {
  2: [
    [0, -3 / 2],
    [1, 2],
    [2, -1 / 2],
  ],
  4: [
    [0, -25 / 12],
    [1, 4],
    [2, -3],
    [3, 4 / 3],
    [4, -1 / 4],
  ],
};
const CURVATURE: Record<2 | 4, Stencil> = {
  2: [
    [-1, 1],
    [0, -2],
    [1, 1],
  ],
  4: [
    [-2, -1 / 12],
    [-1, 4 / 3],
    [0, -5 / 2],
    [1, 4 / 3],
    [2, -1 / 12],
  ],
};

/**
 * The inputs and weights whose weighted prices sum to a derivative. `moved` throws an InputError outside its range:
 * the formula is then one-sided, and failing that the step shrinks.
 */
export function difference<Input>(moved: (step: number) => Input, step: number, order: 2 | 4): [Input, number][] {
  for (let size = step; size > 1e-4 * step; size /= 8) {
    for (const [stencil, signed] of [
      [CENTRAL[order], size],
      [ONE_SIDED[order], size],
      [ONE_SIDED[order], -size],
    ] as const) {
      try {
        return stencil.map(([steps, weight]) => [moved(steps * signed), weight / signed]);
      } catch (failure) {
        if (!(failure instanceof InputError)) throw failure;
      }
    }
  }
  throw new NoAnswerError("This sensitivity does not exist: the input cannot move either way and stay valid.");
}

/** One Greek, as a weighted sum of the prices in some scenarios. The base scenario appears as itself. */
export interface Bump {
  readonly name: string;
  terms(): [Scenario, number][];
}

export interface BumpSizes {
  readonly order: 2 | 4;
  /** Of a spot, as a share of it. */
  readonly spot: number;
  /** Of any other input, as a share of its scale. */
  readonly other: number;
  /** Of the expiry, in years. By default `other` × expiry. */
  readonly expiry?: number;
}

/** Every Greek of the specification in its order. `numbered` names the assets: `delta1`, `gamma1`, `gamma1_2`. */
export function bumpsOf(base: Scenario, sizes: BumpSizes, numbered: boolean): Bump[] {
  const { model, spots, dividends, expiry, rate } = base;
  const { order } = sizes;
  const first = (name: string, step: number, changed: (step: number) => Partial<Scenario>, sign = 1): Bump => ({
    name,
    terms: () =>
      difference((by) => (by === 0 ? base : { ...base, ...changed(by) }), step, order).map(([scenario, weight]) => [
        scenario,
        sign * weight,
      ]),
  });
  const spotStep = (j: number): number => sizes.spot * spots[j];
  const spotsMoved = (steps: Record<number, number>): Vector =>
    spots.map((spot, j) => spot + (steps[j] ?? 0) * spotStep(j));
  const label = (j: number): string => (numbered ? String(j + 1) : "");
  const gamma = (j: number): Bump => ({
    name: `gamma${label(j)}`,
    terms: () =>
      CURVATURE[order].map(([steps, weight]) => [
        steps === 0 ? base : { ...base, spots: spotsMoved({ [j]: steps }) },
        weight / spotStep(j) ** 2,
      ]),
  });
  const crossGamma = (j: number, k: number): Bump => ({
    name: `gamma${j + 1}_${k + 1}`,
    terms: () =>
      CURVATURE[order].flatMap(([steps, weight]) =>
        (steps === 0 ? [] : [1, -1]).map((sign): [Scenario, number] => [
          { ...base, spots: spotsMoved({ [j]: steps, [k]: sign * steps }) },
          (sign * weight) / (4 * spotStep(j) * spotStep(k)),
        ]),
      ),
  });
  const laterExpiry = (by: number): Partial<Scenario> => {
    if (expiry + by < 0) throw new InputError("expiry would be negative.");
    return { expiry: expiry + by };
  };
  const rateStep = (0.1 * sizes.other) / Math.max(1, expiry);
  return [
    { name: "price", terms: () => [[base, 1]] },
    ...spots.map((_, j) =>
      first(`delta${label(j)}`, spotStep(j), (by) => ({ spots: spotsMoved({ [j]: by / spotStep(j) }) })),
    ),
    ...spots.map((_, j) => gamma(j)),
    ...spots.flatMap((_, j) => spots.slice(j + 1).map((_, offset) => crossGamma(j, j + 1 + offset))),
    first("theta", sizes.expiry ?? sizes.other * (expiry || 1e-3), laterExpiry, -1),
    first("rho", rateStep, (by) => ({ rate: rate + by })),
    first("dividendrho", rateStep, (by) => ({ dividends: dividends.map((dividend) => dividend + by) })),
    ...movesOf(model, spots.length).map(({ name, scale, by }) =>
      first(name, sizes.other * scale, (step) => ({ model: by(step) })),
    ),
  ];
}
