import { Block, atReal } from "../../math/block";
import { withScratch } from "../../math/scratch";
import { normalLaw } from "../../models/levy";
import type { Law, LevyProcess, Model } from "../../models/model";
import { type Market, type Terminal, terminal } from "../../models/terminal";
import type { Asian } from "../../payoffs/path";

/** An increment of the process over `duration`, which counts `weight` times in the mean of the logarithms. */
interface Increment {
  readonly duration: number;
  readonly weight: number;
}

function weightedCumulant(levy: LevyProcess, increments: readonly Increment[], z: Block): Block {
  const sum = Block.constant(z.length, 0);
  for (const { duration, weight } of increments) {
    withScratch(() => {
      const more = sum.plusScaled(levy.exponent(z.times(weight)), duration);
      for (let i = 0; i < z.length; i++) sum.set(i, more.re(i), more.im(i));
    });
  }
  return sum;
}

/**
 * The geometric average under a Lévy model, as the underlying of a European option paid at expiry. Its logarithm is a
 * weighted sum of independent increments (Chen, Feng and Lin, section 5.6.1).
 */
export function geometricAverage(model: Model, market: Market, { times, pastAverage, pastCount }: Asian): Terminal {
  const { discount } = terminal(model, market);
  const levy = model.dynamics.levy!;
  const count = times.length + pastCount;
  const increments = times
    .map((time, j) => ({ duration: time - (times[j - 1] ?? 0), weight: (times.length - j) / count }))
    .filter(({ duration }) => duration > 0);
  const growth = atReal((z) => weightedCumulant(levy, increments, z), 1);
  const carry = ((market.rate - market.dividend) * times.reduce((sum, time) => sum + time, 0)) / count;
  const [past, future] = [pastCount / count, times.length / count];
  const forward = pastAverage ** past * market.spot ** future * Math.exp(carry + growth);

  const yearly = increments.length > 0 ? model.dynamics.law(1).normalVariance : 0;
  const law: Law =
    yearly !== undefined
      ? normalLaw(increments.reduce((sum, { duration, weight }) => sum + yearly * duration * weight ** 2, 0))
      : {
          cumulant: (z) => weightedCumulant(levy, increments, z).plusScaled(z, -growth),
          strip: [levy.strip[0] / future, levy.strip[1] / future],
          certain: false,
        };
  return { forward, discount, law };
}
