import type { Vector } from "../math/matrix";
import type { Side } from "./side";

/** Observation times in years, increasing. The last may be before expiry. At expiry 0 they are all 0. */
interface Observed {
  readonly side: Side;
  readonly times: Vector;
}

/** On the average of the prices at `times` and of `pastCount` earlier fixings, whose own average is `pastAverage`. */
export interface Asian extends Observed {
  readonly kind: "asian" | "geometricAsian";
  readonly pastAverage: number;
  readonly pastCount: number;
}

/** Floating strike: the extreme so far takes the strike's place, and today's spot counts. `times` ends at expiry. */
export interface Lookback extends Observed {
  readonly kind: "lookback";
}

/**
 * A European option that dies (`out`) or is born (`in`) if the price is at or beyond a barrier at one of `times`. A
 * missing barrier is 0 or infinity. The rebate is paid at expiry if the option is not alive then.
 */
export interface Barrier extends Observed {
  readonly kind: "barrier";
  readonly lower: number;
  readonly upper: number;
  readonly knock: "out" | "in";
  readonly rebate: number;
}

/** `times` ends at expiry. */
export interface Bermudan extends Observed {
  readonly kind: "bermudan";
}

export type PathPayoff = Asian | Lookback | Barrier | Bermudan;
