import { normalLaw } from "./levy";
import { type Law, modelFamily } from "./model";
import { CORRELATION, type Parameter, RATE, VOLATILITY, between, number, orPercentage } from "./parameter";

/** Σ (−x)ⁿ/(n + order)!, the remainder of the exponential series, which does not cancel as x goes to 0. */
function remainder(order: 1 | 2 | 3, x: number): number {
  const leading = order === 3 ? 1 / 2 : 1;
  if (x > 2) return order === 1 ? -Math.expm1(-x) / x : (leading - remainder((order - 1) as 1 | 2, x)) / x;
  let sum = 0;
  for (let n = 26; n >= 0; n--) sum = (1 - x * sum) / (n + order);
  return sum * leading;
}

/** B(T) = (1 − e^{−λT})/λ, the bond's sensitivity to the short rate, and the integrals of B and B² up to T. */
export function bondIntegrals(lambda: number, expiry: number): { b: number; first: number; second: number } {
  const x = lambda * expiry;
  const second =
    x > 2 ? (1 - 2 * remainder(1, x) + remainder(1, 2 * x)) / (x * x) : 4 * remainder(3, 2 * x) - 2 * remainder(3, x);
  return { b: expiry * remainder(1, x), first: expiry ** 2 * remainder(2, x), second: expiry ** 3 * second };
}

const level: Parameter<number | "fit"> = {
  help: 'Long-run short rate, with rate as today\'s short rate; or "fit", with rate as the zero rate',
  shape: "number",
  range: RATE,
  words: ["fit"],
  typical: "fit",
};

/** Under the forward measure the log price is normal, with the variance of the stock measured in bonds. */
export const bshw = modelFamily({
  name: "BSHW",
  title: "Black-Scholes with a Hull-White short rate",
  parameters: {
    sigma: number("Volatility of the stock", VOLATILITY, { typical: 0.2, search: [0.001, 3] }),
    lambda: number("Speed at which the short rate reverts", between(0, 1000), { typical: 0.1, search: [0.001, 10] }),
    theta: level,
    eta: number("Volatility of the short rate", orPercentage(between(0, 1)), { typical: 0.01, search: [0, 1] }),
    rho: number("Correlation between the stock and the short rate", CORRELATION, { typical: 0.3, search: [-1, 1] }),
  },
  vega: { parameters: ["sigma"], kind: "volatility" },
  dynamics({ sigma, lambda, theta, eta, rho }) {
    const law = (expiry: number): Law => {
      const { first, second } = bondIntegrals(lambda, expiry);
      return normalLaw(Math.max(0, sigma * sigma * expiry + 2 * rho * sigma * eta * first + eta * eta * second));
    };
    if (theta === "fit") return { law };
    const discount = (expiry: number, rate: number): number => {
      const { b, first, second } = bondIntegrals(lambda, expiry);
      return Math.exp(-rate * b - lambda * theta * first + (eta * eta * second) / 2);
    };
    return { law, discount };
  },
});
