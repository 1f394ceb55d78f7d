import { impliedVolatility } from "../../market/implied-volatility";
import { SIDES, type Side } from "../../payoffs/side";
import { marketInputs, numberInput } from "../input";
import { valueFunction } from "../value-function";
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

export const volatilityFunctions: readonly WorksheetFunction[] = SIDES.map(impliedVolatilityFunction);
