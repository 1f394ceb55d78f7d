/**
 * Baskets and spreads. Given the clock the log prices are normal, and the payoff is integrated in closed form along
 * its gradient at the likeliest point of exercise. What is left varies little, and mostly along a few principal axes.
 */
import { findRoot } from "../../math/brent";
import { type Matrix, type Vector, dot, eigenpairs, tabulate } from "../../math/matrix";
import { normalCdf } from "../../math/normal";
import type { Task } from "../../math/task";
import type { Basket } from "../../payoffs/multi-asset";
import { signOf } from "../../payoffs/side";
import { type Axes, type Leg, basketTerm } from "./basket-term";
import { Remainder, remembering } from "./factorise";
import { type Mixture, chanceAtMost, tiltFor } from "./mixture";
import type { Candidates, Recipe } from "./term";

/** The legs of sign × (Σ weights × prices − strike), the long ones first. */
function legsOf(weights: Vector, strike: number, sign: number, forwards: Vector): Leg[] {
  const legs = [
    ...weights.map((weight, asset) => ({ asset, amount: sign * weight * forwards[asset] })),
    { asset: undefined, amount: -sign * strike },
  ];
  return [...legs.filter(({ amount }) => amount > 0), ...legs.filter(({ amount }) => amount < 0)];
}

function totalOf(legs: readonly Leg[]): number {
  return legs.reduce((sum, { amount }) => sum + amount, 0);
}

/**
 * The loadings along the gradient. An asset that would move against the payoff is held still, so that there is one
 * exercise boundary; only a singular matrix can leave no such axis.
 */
function firstAxis(covariance: Matrix, gradient: Vector): { along: Vector; isMonotone: boolean; isHeld: boolean } {
  const remainder = new Remainder(covariance);
  for (let isHeld = false; ; isHeld = true) {
    const along = remainder.loadingsOn(gradient);
    if (!along) break;
    const pulls = along.map((loading, j) => loading * gradient[j]);
    const worst = pulls.indexOf(Math.min(...pulls));
    if (!(pulls[worst] < 0)) return { along, isMonotone: true, isHeld };
    remainder.remove(remainder.loadingsOnEntry(worst));
  }
  const sizes = gradient.map((slope, j) => slope * slope * covariance[j][j]);
  const largest = sizes.indexOf(Math.max(...sizes));
  const along = sizes[largest] > 0 ? new Remainder(covariance).loadingsOnEntry(largest) : undefined;
  return { along: along ?? gradient.map(() => 0), isMonotone: !along, isHeld: true };
}

/** The payoff's gradient at the likeliest point of exercise, and that point's distance in standard deviations. */
interface Design {
  readonly gradient: Vector;
  readonly distance: number;
}

function valueAt({ asset, amount }: Leg, mean: Vector, along: Vector, z: number): number {
  return asset === undefined ? amount : amount * Math.exp(Math.max(-50, Math.min(50, mean[asset] + along[asset] * z)));
}

/** The z at which the log moves mean + along × z reach exercise. It is infinite if they always do, or never. */
function boundaryOf(legs: readonly Leg[], mean: Vector, along: Vector): number {
  const excess = (z: number): number => {
    let [long, short] = [0, 0];
    for (const leg of legs) {
      const value = valueAt(leg, mean, along, z);
      if (value > 0) long += value;
      else short -= value;
    }
    return Math.log(long / short);
  };
  const far = 5 / Math.max(1e-9, ...along.map(Math.abs)) + 8;
  if (excess(-far) > 0 === excess(far) > 0) return excess(0) > 0 ? -Infinity : Infinity;
  return findRoot(excess, -far, far, 1e-4);
}

/** Searches from the log moves `start`, in the normal law with the clock at its mean and the log moves' `mean`. */
function design({ covariance, time }: Mixture, legs: readonly Leg[], mean: Vector, start: Vector): Design {
  let [moves, distance] = [start, 0];
  const gradient = mean.map(() => 0);
  for (let round = 0; round < 4; round++) {
    const values = legs.map((leg) => valueAt(leg, moves, moves, 0));
    const size = Math.max(...values.map(Math.abs));
    legs.forEach(({ asset }, k) => asset !== undefined && (gradient[asset] = values[k] / size));
    const along = firstAxis(covariance, gradient).along.map((loading) => loading * Math.sqrt(time));
    distance = boundaryOf(legs, mean, along);
    if (!Number.isFinite(distance)) return { gradient, distance: 8 * Math.sign(distance) };
    moves = moves.map((move, j) => (move + 2 * (mean[j] + along[j] * distance)) / 3);
  }
  return { gradient, distance };
}

/** The axes for any covariance near this one. The combinations that define them stay fixed, so they move smoothly. */
function axesFor(base: Matrix, gradient: Vector): (covariance: Matrix) => Axes {
  const held = tabulate(gradient.length, (j) => j).filter((j) => gradient[j] !== 0);
  const left = new Remainder(base);
  left.remove(firstAxis(base, gradient).along);
  const weighted = left.covariance.map((row, j) => row.map((entry, k) => entry * gradient[j] * gradient[k]));
  const components = eigenpairs(weighted)
    .filter(({ value }, _, [first]) => value > 1e-9 * first.value && value > 0)
    .map(({ vector }) => vector.map((entry, j) => entry * gradient[j]));
  return remembering((covariance) => {
    const { along, isMonotone } = firstAxis(covariance, gradient);
    const remainder = new Remainder(covariance);
    remainder.remove(along);
    const across = [
      ...components.map((component) => remainder.remove(remainder.loadingsOn(component))),
      ...held.map((j) => remainder.remove(remainder.loadingsOnEntry(j))),
    ];
    return { along, isMonotone, across: across.filter((axis) => axis !== undefined) };
  });
}

/** Each long leg must beat its share of the short legs, which are worth at least their geometric mean. */
function boundOf(mixture: Mixture, legs: readonly Leg[]): number {
  const [longs, shorts] = [legs.filter(({ amount }) => amount > 0), legs.filter(({ amount }) => amount < 0)];
  const powers = mixture.drift.map(() => 0);
  for (const { asset, amount } of shorts) if (asset !== undefined) powers[asset] = -amount / totalOf(shorts);
  const constant = Math.log(-totalOf(longs) / totalOf(shorts));
  return longs.reduce((sum, { asset, amount }) => {
    const own = powers.map((power, j) => (j === asset ? 1 : power));
    return sum + amount * chanceAtMost(mixture, constant, own, asset);
  }, 0);
}

/** Beyond this change in a leg's logarithm, the points that matter lie apart from each other and from the centre. */
const SCATTERED = 1.2;

export function* basketCandidates(
  base: Mixture,
  baseForwards: Vector,
  payoff: Basket,
  strike: number,
): Task<Candidates> {
  const { covariance, time } = base;
  const own = signOf(payoff.side);
  const legsFor = (sign: number, forwards = baseForwards): Leg[] => legsOf(payoff.weights, strike, sign, forwards);
  const parity = (sign: number, forwards: Vector): number => (sign === own ? 0 : totalOf(legsFor(own, forwards)));
  const longsOf = (sign: number): Leg[] => legsFor(sign).filter(({ amount }) => amount > 0);
  // The side that is out of the money is sampled, and the other follows by parity.
  const cheap = totalOf(legsFor(own)) > 0 ? -own : own;
  const legs = legsFor(cheap);
  if (longsOf(cheap).length === 0 || base.isCertain) {
    const expand: Recipe["expand"] = (_, forwards) => ({ known: parity(cheap, forwards), terms: [] });
    return { recipes: [{ expand }], size: 0, scale: 0, bound: 0, width: 0 };
  }

  const median = covariance.map((row, j) => (-row[j] * time) / 2);
  const { gradient, distance } = design(base, legs, median, median);
  const axesAt = axesFor(covariance, gradient);
  const { along, across, isMonotone } = axesAt(covariance);
  const plain = (sign: number, axes: typeof axesAt, controls?: Vector): Recipe => ({
    isControlled: controls !== undefined,
    expand(mixture, forwards) {
      const moved = legsFor(sign, forwards);
      const turned = axes(mixture.covariance);
      const kept = turned.isMonotone ? controls : undefined;
      const known =
        parity(sign, forwards) +
        (kept
          ? dot(
              kept,
              moved.map(({ amount }) => amount),
            )
          : 0);
      return { known, terms: [basketTerm(mixture, moved, turned, kept)] };
    },
  });

  const assets = legs.flatMap(({ asset }) => asset ?? []);
  const leftOver = Math.max(
    ...assets.map((j) => Math.sqrt(time * across.reduce((sum, axis) => sum + axis[j] ** 2, 0))),
  );
  const isScattered = leftOver * (1 + Math.abs(distance)) > SCATTERED;
  const deviation = Math.abs(dot(gradient, along)) * Math.sqrt(time);
  const facts = { scale: totalOf(longsOf(cheap)), bound: boundOf(base, legs), width: deviation };
  if (!isScattered) {
    // The controls are the legs themselves, each weighted by its chance of exercise when the sampled normals are averaged out.
    const loadings = along.map((loading) => loading * Math.sqrt(time));
    const boundary = boundaryOf(
      legs,
      loadings.map((loading) => -(loading ** 2) / 2),
      loadings,
    );
    const chances = legs.map(({ asset }) => normalCdf((asset === undefined ? 0 : loadings[asset]) - boundary));
    const canControl = isMonotone && across.length > 0 && tiltFor(base, assets) * time < 0.5;
    const recipes = [plain(cheap, axesAt), ...(canControl ? [plain(cheap, axesAt, chances)] : [])];
    const isGentle = !firstAxis(covariance, gradient).isHeld && leftOver < 0.5;
    const isSettled = isGentle && (base.clock.kind === "fixed" || (base.dispersion < 1 && Math.abs(distance) < 2));
    const size = Math.abs(
      dot(
        chances,
        legs.map(({ amount }) => amount),
      ),
    );
    return { ...facts, isGentle, size: isSettled ? size : undefined, recipes: isSettled ? recipes.slice(-1) : recipes };
  }

  // Each long leg's share of the value is sampled about the point where that leg is likeliest to pay.
  const shares: (typeof axesAt)[] = [];
  for (const { asset, amount } of longsOf(cheap)) {
    const lift = (by: number): Vector =>
      median.map((move, j) => move + (asset === undefined ? 0 : by * covariance[asset][j]));
    const variance = asset === undefined ? 0 : covariance[asset][asset];
    const alone = variance > 0 ? time + Math.log(1 - totalOf(legs) / amount) / variance : time;
    const [near, far] = [time, alone].map((by) => design(base, legs, lift(time), lift(by)));
    shares.push(axesFor(covariance, (far.distance < near.distance ? far : near).gradient));
    yield;
  }
  const split: Recipe = {
    expand: (mixture, forwards) => ({
      known: parity(cheap, forwards),
      terms: shares.map((axes, k) =>
        basketTerm(mixture, legsFor(cheap, forwards), axes(mixture.covariance), undefined, k),
      ),
    }),
  };
  const byParity = longsOf(-cheap).length === 1 && distance < 3 + leftOver;
  const opposite = byParity
    ? [
        plain(
          -cheap,
          axesFor(
            covariance,
            gradient.map((slope) => -slope),
          ),
        ),
      ]
    : [];
  return { ...facts, recipes: [split, ...opposite] };
}
