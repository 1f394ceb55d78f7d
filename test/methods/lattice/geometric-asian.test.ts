import { expect, test } from "vitest";
import { parseModel } from "../../../src/functions/text/model-text";
import { atReal } from "../../../src/math/block";
import { geometricAverage } from "../../../src/methods/lattice/geometric-asian";
import { expectClose } from "../../support/call";

const market = { spot: 100, expiry: 1, rate: 0.05, dividend: 0.02 };
const asian = (times, pastAverage = 0, pastCount = 0) =>
  ({ kind: "geometricAsian", side: "call", times, pastAverage, pastCount }) as const;

test("under Black-Scholes the seasoned average is lognormal, with the variance of a sum of Brownian values", () => {
  const times = [0.1, 0.5, 0.9];
  const variance = times.flatMap((s) => times.map((t) => (0.09 * Math.min(s, t)) / 25)).reduce((a, b) => a + b);
  const mean = (2 * Math.log(90) + 3 * Math.log(100) + (0.03 - 0.045) * 1.5) / 5;
  const { forward, discount, law } = geometricAverage(parseModel("BS(sigma=0.3)"), market, asian(times, 90, 2));
  expectClose(law.normalVariance, variance, 1e-14);
  expectClose(forward, Math.exp(mean + variance / 2), 1e-14);
  expectClose(discount, Math.exp(-0.05), 1e-15);
});

test("the average of one fixing is the price on that date", () => {
  const model = parseModel("NIG(alpha=15, beta=-5, delta=0.5)");
  const { forward, law } = geometricAverage(model, market, asian([0.5]));
  expectClose(forward, 100 * Math.exp(0.015), 1e-14);
  expectClose(atReal(law.cumulant, 3), atReal(model.dynamics.law(0.5).cumulant, 3), 1e-13);
  expect(law.strip).toEqual(model.dynamics.levy.strip);
});
