import type { Vector } from "../math/matrix";
import type { Side } from "./side";

/** A call or put on Σ weights × prices. A spread has the weights 1, −1, −1, … */
export interface Basket {
  readonly kind: "basket";
  readonly side: Side;
  readonly weights: Vector;
}

/** A call or put on the lowest or the highest price. */
export interface Rainbow {
  readonly kind: "rainbow";
  readonly side: Side;
  readonly on: "min" | "max";
}

/** Pays 1 if every asset ends below the strike. */
export interface CashPut {
  readonly kind: "cashPut";
}

/** A call on the first asset, if every asset ends inside its bounds. A missing bound is 0 or infinity. */
export interface ConditionalCall {
  readonly kind: "conditionalCall";
  readonly lower: Vector;
  readonly upper: Vector;
}

/** The probability that every asset ends at or below its level. It has no strike, and is not discounted. */
export interface JointCdf {
  readonly kind: "jointCdf";
  readonly levels: Vector;
}

export type MultiAssetPayoff = Basket | Rainbow | CashPut | ConditionalCall | JointCdf;
