import { InputError, NoAnswerError, show } from "../math/errors";
import { normalLaw } from "./levy";
import type { Law, Model } from "./model";

export interface Market {
  readonly spot: number;
  /** In years. */
  readonly expiry: number;
  /** Continuously compounded, as `dividend` is. */
  readonly rate: number;
  readonly dividend: number;
}

/** All that a European price depends on: the price at expiry is `forward` × exp(X), with X drawn from `law`. */
export interface Terminal {
  readonly forward: number;
  readonly discount: number;
  readonly law: Law;
}

/** The value today of 1 paid at expiry. An asset's forward is spot × exp(−dividend × expiry) over this. */
export function discountFactor({ dynamics, family }: Model, expiry: number, rate: number): number {
  const discount = dynamics.discount && expiry > 0 ? dynamics.discount(expiry, rate) : Math.exp(-rate * expiry);
  if (discount > 1e-100 && discount < 1e100) return discount;
  throw new NoAnswerError(`This ${family.name} model has no finite bond price and forward at expiry ${show(expiry)}.`);
}

export function requireOneAsset({ dynamics }: Model): void {
  if (dynamics.assets !== undefined && dynamics.assets > 1) {
    throw new InputError(
      `model has ${dynamics.assets} assets, but this function takes one. BASKETCALL and its kin take several.`,
    );
  }
}

export function terminal(model: Model, { spot, expiry, rate, dividend }: Market): Terminal {
  requireOneAsset(model);
  const discount = discountFactor(model, expiry, rate);
  const law = expiry > 0 ? model.dynamics.law(expiry) : normalLaw(0);
  return { forward: (spot * Math.exp(-dividend * expiry)) / discount, discount, law };
}
