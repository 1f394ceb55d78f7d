import type { Vector } from "../math/matrix";
import type { Model } from "./model";
import { discountFactor } from "./terminal";

/** A model in a market of one or several assets. */
export interface Scenario {
  readonly model: Model;
  readonly spots: Vector;
  readonly dividends: Vector;
  readonly expiry: number;
  readonly rate: number;
}

export function forwardsOf({ model, spots, dividends, expiry, rate }: Scenario): {
  forwards: Vector;
  discount: number;
} {
  const discount = discountFactor(model, expiry, rate);
  return { discount, forwards: spots.map((spot, j) => (spot * Math.exp(-dividends[j] * expiry)) / discount) };
}
