import { impliedVolatility, requireTimeValue } from "../../market/implied-volatility";
import { impliedDeviations } from "../../market/smile";
import { NoAnswerError, show } from "../../math/errors";
import { logMoneyness } from "../../methods/european/european";
import { findFamily } from "../../models/families";
import { terminal } from "../../models/terminal";
import { SIDES, type Side } from "../../payoffs/side";
import { marketInputs, modelInput, numberInput } from "../input";
import { typicalModelText } from "../parameter-inputs";
import { chainFunction, valueFunction } from "../value-function";
import type { WorksheetFunction } from "../worksheet-function";

function impliedVolatilityFunction(side: Side): WorksheetFunction {
  return valueFunction({
    id: `IMPLIEDVOL.${side.toUpperCase()}`,
    description: `The Black-Scholes volatility at which a European ${side} has this price.`,
    category: "Distributions and volatility",
    example: [side === "call" ? "9.5" : "6.5", "100", "100", "1", "5%", "2%"],
    inputs: {
      // A price outside its bounds, a negative one included, is told which bound it breaks.
      price: numberInput(`Price of the ${side}`, { description: "a number", contains: Number.isFinite }),
      ...marketInputs,
    },
    compute: (quote) => impliedVolatility(side, quote.price, quote.strike, quote),
  });
}

const SMILE_TOLERANCE = 1e-8;

const modelSmile = chainFunction({
  id: "MODEL.SMILE",
  description:
    "The Black-Scholes volatility that gives the model's European price, on the model's own forward and bond.",
  category: "Distributions and volatility",
  example: [typicalModelText(findFamily("HESTON")!), "100", "{80;100;120}", "1", "5%", "2%"],
  inputs: { model: modelInput, ...marketInputs },
  along: "strike",
  quick: true,
  *compute(market, strikes) {
    const { forward, law } = terminal(market.model, market);
    for (const strike of strikes) requireTimeValue(strike, market.expiry);
    const ks = strikes.map((strike) => logMoneyness(strike, forward));
    return impliedDeviations(law, ks).map(({ value, error }, i) =>
      error <= SMILE_TOLERANCE * value
        ? value / Math.sqrt(market.expiry)
        : new NoAnswerError(
            `strike is ${show(strikes[i])}, where the model's price is too near a no-arbitrage bound, or too inexact, to give a volatility.`,
          ),
    );
  },
});

export const volatilityFunctions: readonly WorksheetFunction[] = [modelSmile, ...SIDES.map(impliedVolatilityFunction)];
