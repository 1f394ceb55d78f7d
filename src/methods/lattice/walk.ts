import { Block } from "../../math/block";
import { tabulate } from "../../math/matrix";
import { withScratch } from "../../math/scratch";
import type { LevyProcess, Model } from "../../models/model";

/** Brownian motion with Poisson many normal jumps. All but the jumps' own mean and variance are per year. */
interface JumpDiffusion {
  readonly drift: number;
  readonly diffusion: number;
  readonly count: number;
  readonly mean: number;
  readonly variance: number;
}

export interface Process extends Pick<LevyProcess, "exponent" | "strip"> {
  /** Where the jumps are normal and of nearly one size, so that the density is a comb of peaks. */
  readonly comb?: JumpDiffusion;
}

/** The process of a Lévy model. */
export function processOf({ dynamics }: Model): Process {
  const { exponent, strip, drift } = dynamics.levy!;
  const jumps = dynamics.law(1).normalJumps;
  if (!jumps || jumps.mean ** 2 < 4 * jumps.variance) return { exponent, strip };
  const { count, mean, variance, rest } = jumps;
  return { exponent, strip, comb: { drift, diffusion: rest.normalVariance!, count, mean, variance } };
}

/** −X under the measure whose numeraire is the asset. A call on the asset is a put under this process. */
export function dualOf({ exponent, strip: [low, high], comb }: Process): Process {
  return {
    exponent: (z) => exponent(z.affine(-1, 1)),
    strip: [1 - high, 1 - low],
    comb: comb && {
      ...comb,
      drift: -comb.drift - comb.diffusion,
      count: comb.count * Math.exp(comb.mean + comb.variance / 2),
      mean: -comb.mean - comb.variance,
    },
  };
}

/** A function of blocks at the points re + i im. */
export function valuesAt(
  f: (z: Block) => Block,
  re: readonly number[],
  im: readonly number[],
): { re: number[]; im: number[] } {
  return withScratch(() => {
    const values = f(Block.of(re, im));
    return { re: re.map((_, j) => values.re(j)), im: re.map((_, j) => values.im(j)) };
  });
}

const FREQUENCY_RATIO = 1.2;
const FREQUENCIES = 256;

/** What the exponent of a Lévy process says about the size and the smoothness of its increments, up to a horizon. */
export class Walk {
  /** The standard deviation after one year. */
  readonly volatility: number;
  readonly frequencies: number[];
  /** The exponent at i × each frequency. */
  readonly spectrum: { re: number[]; im: number[] };
  /** Real powers of each sign, with the exponent there, for Chernoff's bound. */
  private readonly tails: { powers: number[]; exponents: number[] }[];

  constructor(
    readonly process: Process,
    horizon: number,
  ) {
    const { exponent, strip } = process;
    const small = 0.1 * Math.min(1, -strip[0], strip[1]);
    this.volatility = Math.sqrt(Math.max(0, -2 * valuesAt(exponent, [0], [small]).re[0])) / small;
    const spread = this.spread(horizon);
    this.frequencies = tabulate(FREQUENCIES, (j) => (0.5 / spread) * FREQUENCY_RATIO ** j);
    this.spectrum = valuesAt(exponent, new Array(FREQUENCIES).fill(0), this.frequencies);
    this.tails = [-1, 1].map((sign, side) => {
      const highest = Math.min(0.9 * sign * strip[side], 256 / spread);
      const powers = tabulate(14, (j) => highest / 2 ** j);
      const signed = powers.map((power) => sign * power);
      return { powers, exponents: valuesAt(exponent, signed, new Array(powers.length).fill(0)).re };
    });
  }

  spread(time: number): number {
    return this.volatility * Math.sqrt(time);
  }

  /** The width of the density's narrowest feature after this time: nearly 0 where it has a spike or an atom. */
  grain(time: number): number {
    if (this.process.comb) return Math.sqrt(this.process.comb.diffusion * time);
    const last = this.lastAbove((j) => time * this.spectrum.re[j] > -12);
    return Math.min(5 / this.frequencies[last], this.spread(time));
  }

  /** The index of the frequency from which on the test fails. A transform can die and revive, so all are tried. */
  lastAbove(test: (index: number) => boolean): number {
    let index = FREQUENCIES - 1;
    while (index > 0 && !test(index - 1)) index--;
    return index;
  }

  /** For each side, lines a − b × distance. Each bounds the log probability of straying so far from `centre` by then. */
  tailBounds(time: number, centre: number): { levels: number[]; slopes: number[] }[] {
    return this.tails.map(({ powers, exponents }, side) => ({
      slopes: powers,
      levels: powers.map((power, j) => {
        const level = time * exponents[j] - (side ? power : -power) * centre;
        return Number.isNaN(level) ? Infinity : Math.max(0, level);
      }),
    }));
  }
}
