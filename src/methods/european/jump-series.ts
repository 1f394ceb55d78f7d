/** Normal jumps of nearly one size make a transform die and revive. Given the number of jumps, nothing revives. */
import gammaln from "@stdlib/math-base-special-gammaln";
import { Block } from "../../math/block";
import { normalLaw } from "../../models/levy";
import type { Law } from "../../models/model";
import type { Approximation } from "../tolerance";
import type { Claim } from "./claim";

type NormalJumps = NonNullable<Law["normalJumps"]>;

/** Whether a revival could lie unseen between the nodes of a contour through `centre`, or beyond its end. */
export function canHideRevival({ rest, count, mean, variance }: NormalJumps, centre: number): boolean {
  const tiltedCount = count * Math.exp(centre * (mean + (variance * centre) / 2));
  const tiltedMean = Math.abs(mean + variance * centre);
  if (tiltedCount < 2 || tiltedMean * tiltedMean <= variance) return false;
  // The envelope replaces the jump term by its modulus. It is taken where the first revival begins.
  const trough = Math.PI / tiltedMean;
  const ends = rest.cumulant(Block.of([centre, centre], [0, trough]));
  return !(ends.re(1) - ends.re(0) + tiltedCount * Math.expm1((-variance * trough * trough) / 2) < -40);
}

/** Stirling's series keeps the digits that the direct formula loses at a large mean. */
function logPoisson(n: number, mean: number): number {
  if (n < 40) return n * Math.log(mean) - mean - gammaln(n + 1);
  const stirling = (1 / 12 - (1 / 360 - 1 / 1260 / (n * n)) / (n * n)) / n + Math.log(2 * Math.PI * n) / 2;
  return n - mean + n * (mean < n / 2 ? Math.log(mean / n) : Math.log1p((mean - n) / n)) - stirling;
}

function withVariance(law: Law, variance: number): Law {
  if (law.normalVariance !== undefined) return normalLaw(law.normalVariance + variance);
  const { cumulant } = normalLaw(variance);
  return { strip: law.strip, certain: false, cumulant: (z) => law.cumulant(z).plus(cumulant(z)) };
}

const MOST_TERMS = 30_000;

/** The claim's value as a sum over the number of jumps (Merton), with `valueUnder` giving each term. */
export function jumpSeries(
  { rest, count, mean, variance }: NormalJumps,
  claim: Claim,
  k: number,
  valueUnder: (law: Law, k: number) => Approximation,
): Approximation {
  const growth = mean + variance / 2;
  const drift = -count * Math.expm1(growth);
  // A call is worth at most the share, under whose measure jumps come at another rate.
  const isInShares = claim.kind === "option" && claim.side === "call";
  const rate = isInShares ? count * Math.exp(growth) : count;
  const unit = claim.kind === "option" && !isInShares ? Math.exp(k) : 1;
  const most = claim.kind === "density" ? 1e6 : 1;
  let [value, error, terms] = [0, 0, 0];
  for (const direction of [1, -1]) {
    for (let n = Math.floor(rate) + Math.min(direction, 0); n >= 0; n += direction) {
      const weight = unit * Math.exp(logPoisson(n, rate));
      if (weight * most * (1 + Math.sqrt(rate)) <= 1e-16 * value || weight === 0) break;
      if (++terms > MOST_TERMS) return { value, error: Infinity };
      // Beyond 600 either way the term is 0 or its bound, and eᵏ would overflow.
      const shifted = Math.max(-600, Math.min(600, k - drift - n * growth));
      const term = valueUnder(withVariance(rest, n * variance), shifted);
      const scale = claim.kind === "option" && !isInShares ? weight / Math.exp(shifted) : weight;
      value += scale * term.value;
      error += scale * term.error;
    }
  }
  return { value, error: error + 1e-14 * value };
}
