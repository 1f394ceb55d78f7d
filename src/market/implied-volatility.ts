import { NoAnswerError, show } from "../math/errors";
import type { Market } from "../models/terminal";
import { type Side, signOf } from "../payoffs/side";
import { impliedDeviation } from "./black";

const BOUND_NAMES = {
  call: { lower: "the discounted forward less the discounted strike", upper: "the discounted forward" },
  put: { lower: "the discounted strike less the discounted forward", upper: "the discounted strike" },
};

/** Throws where the price does not depend on the volatility. */
export function requireTimeValue(strike: number, expiry: number): void {
  if (strike > 0 && expiry > 0) return;
  throw new NoAnswerError(`${expiry > 0 ? "strike" : "expiry"} is 0, where every volatility gives the same price.`);
}

/** The Black-Scholes volatility that gives this price: 0 at the lower no-arbitrage bound, and none outside the bounds. */
export function impliedVolatility(side: Side, price: number, strike: number, market: Market): number {
  const { spot, expiry, rate, dividend } = market;
  requireTimeValue(strike, expiry);
  const asset = dividend === 0 ? spot : spot * Math.exp(-dividend * expiry);
  const cash = rate === 0 ? strike : strike * Math.exp(-rate * expiry);
  const upper = side === "call" ? asset : cash;
  const lower = Math.max(0, signOf(side) * (asset - cash));
  const rounding = lower > 0 ? 4 * Number.EPSILON * upper : 0;
  if (price < lower - rounding) {
    const bound = lower > 0 ? `${show(lower)} (${BOUND_NAMES[side].lower})` : "0";
    throw new NoAnswerError(
      `price is ${show(price)}, below the ${side}'s lower bound ${bound}, so no volatility gives it.`,
    );
  }
  const share = (price - lower) / Math.min(asset, cash);
  if (price >= upper || share >= 1) {
    throw new NoAnswerError(
      `price is ${show(price)}, not below the ${side}'s upper bound ${show(upper)} (${BOUND_NAMES[side].upper}), so no volatility gives it.`,
    );
  }
  if (price <= lower + rounding) return 0;
  if (share < 1e-315)
    throw new NoAnswerError(`price is ${show(price)}, too small beside the spot to give a volatility.`);
  return impliedDeviation(Math.abs(Math.log(cash / asset)), share) / Math.sqrt(expiry);
}
