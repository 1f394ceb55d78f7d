import { NoAnswerError } from "../../math/errors";
import type { Task } from "../../math/task";
import type { Claim } from "../../methods/european/claim";
import { claimValues, logMoneyness } from "../../methods/european/european";
import { fftDensityMethod } from "../../methods/european/fft";
import { hilbertMethod } from "../../methods/european/hilbert";
import { logQuantile } from "../../methods/european/quantile";
import { accept, toleranceFor } from "../../methods/tolerance";
import { type Terminal, terminal } from "../../models/terminal";
import { aimFor, europeanTolerance, gridValues, inRuns, signed } from "../european-results";
import { PRICE, marketInputs, modelInput, numberInput } from "../input";
import { type PricingOptions, optionsInput, pricingOptions, wordOption } from "../options";
import { chainFunction } from "../value-function";
import type { WorksheetFunction } from "../worksheet-function";

const category = "Distributions and volatility";
const NIG_EXAMPLE = '"NIG(alpha=15, beta=-5, delta=0.5)"';
const example = [NIG_EXAMPLE, "100", "{80;100;120}", "1", "5%", "2%"];
const { spot, expiry, rate, dividend } = marketInputs;
const atLevel = { model: modelInput, spot, level: numberInput("Price at expiry", PRICE), expiry, rate, dividend };

const DENSITY: Claim = { kind: "density", side: "put" };
const BELOW: Claim = { kind: "cash", side: "put" };

function* densities(
  end: Terminal,
  levels: readonly number[],
  options: PricingOptions & { method?: string },
): Task<(number | Error)[]> {
  const { law, forward } = end;
  const factor = (k: number): number => (k === -Infinity ? 1 : Math.exp(-k) / forward);
  if (law.certain) {
    const atom = new NoAnswerError(
      "The price at expiry is certain to be this level, so its density there is infinite.",
    );
    return levels.map((level) => (level === forward ? atom : 0));
  }
  if (options.method === "fft")
    return yield* gridValues(end, DENSITY, () => fftDensityMethod(law), levels, { factor, unit: 1 / forward }, options);
  const tolerance = europeanTolerance(law, options);
  return yield* inRuns(law, levels, (run) => {
    const ks = run.map((level) => logMoneyness(level, forward));
    return claimValues(law, DENSITY, ks, aimFor(tolerance)).map(({ value, error }, i) => {
      const density = signed({ value: value * factor(ks[i]), error: error * factor(ks[i]) });
      // In a trough between modes the density is a small difference, and only its absolute error can be small.
      const strict = accept(density, tolerance, 1 / forward);
      return typeof strict === "number" ? strict : accept(density, toleranceFor("deterministic", options), 1 / forward);
    });
  });
}

export const distributionFunctions: readonly WorksheetFunction[] = [
  chainFunction({
    id: "MODEL.PDF",
    description: "Risk-neutral density of the price at expiry.",
    category,
    example,
    inputs: {
      ...atLevel,
      options: optionsInput({
        ...pricingOptions,
        method: wordOption("The saddle-point contour, or an FFT", ["auto", "fft"]),
      }),
    },
    along: "level",
    compute: (one, levels) => densities(terminal(one.model, one), levels, one.options),
  }),
  chainFunction({
    id: "MODEL.CDF",
    description: "Risk-neutral probability that the price at expiry is at or below a level.",
    category,
    example,
    inputs: {
      ...atLevel,
      options: optionsInput({
        ...pricingOptions,
        method: wordOption("The saddle-point contour, or Gil-Pelaez's formula", ["auto", "hilbert"]),
      }),
    },
    along: "level",
    compute(one, levels) {
      const end = terminal(one.model, one);
      const { law, forward } = end;
      if (one.options.method === "hilbert" && !law.certain)
        return gridValues(
          end,
          BELOW,
          () => hilbertMethod(law, BELOW),
          levels,
          { factor: () => 1, unit: 1 },
          one.options,
        );
      const tolerance = europeanTolerance(law, one.options);
      return inRuns(law, levels, (run) => {
        if (law.certain) return run.map((level) => (level >= forward ? 1 : 0));
        const ks = run.map((level) => logMoneyness(level, forward));
        return claimValues(law, BELOW, ks, aimFor(tolerance)).map((below) => accept(signed(below), tolerance, 1));
      });
    },
  }),
  chainFunction({
    id: "MODEL.QUANTILE",
    description: "The level that the price at expiry stays at or below with a given risk-neutral probability.",
    category,
    example: [NIG_EXAMPLE, "100", "{1%;50%;99%}", "1", "5%", "2%"],
    inputs: {
      model: modelInput,
      spot,
      probability: numberInput("Probability", {
        description: "above 0 and below 1",
        contains: (value) => value >= 1e-300 && value < 1,
        slip: (value) => (value > 1 && value < 100 ? `Is it a percentage? Write ${value}%.` : undefined),
      }),
      expiry,
      rate,
      dividend,
    },
    along: "probability",
    *compute(one, probabilities) {
      const { law, forward } = terminal(one.model, one);
      const levels: number[] = [];
      for (const probability of probabilities) {
        levels.push(forward * Math.exp(logQuantile(law, probability)));
        yield;
      }
      return levels;
    },
  }),
];
