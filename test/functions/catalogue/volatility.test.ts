import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { normalCdf } from "../../../src/math/normal";
import { call, cell, expectClose, expectError, referenceCases, value } from "../../support/call";

function blackScholes(sign, spot, strike, expiry, rate, dividend, vol) {
  const [asset, cash] = [spot * Math.exp(-dividend * expiry), strike * Math.exp(-rate * expiry)];
  const deviation = vol * Math.sqrt(expiry);
  const d1 = Math.log(asset / cash) / deviation + deviation / 2;
  return sign * (asset * normalCdf(sign * d1) - cash * normalCdf(sign * (d1 - deviation)));
}

const between = (min, max) => fc.double({ min, max, noNaN: true });

describe("IMPLIEDVOL", () => {
  const cases = ["european", "pitfalls"].flatMap(referenceCases).filter(({ call }) => /^IMPLIEDVOL/.test(call[0]));
  test.each(cases)("meets the reference case $id", ({ call: [id, ...args], value: right, tol, error, mentions }) => {
    if (error) expectError(cell(id, ...args), error, new RegExp(mentions));
    else expectClose(value(id, ...args), right, 1e-13, tol);
  });

  test("inverts Black-Scholes on either side of the money", () => {
    const market = [between(0.003, 30), between(-0.05, 0.2), between(-0.05, 0.2)];
    const property = fc.property(between(-2.5, 2.5), between(0.02, 0.5), ...market, (moneyness, vol, ...rest) => {
      const [expiry, rate, dividend] = rest;
      const strike = 100 * Math.exp((rate - dividend) * expiry + moneyness * vol * Math.sqrt(expiry));
      for (const [id, sign] of [
        ["IMPLIEDVOL.CALL", 1],
        ["IMPLIEDVOL.PUT", -1],
      ]) {
        const price = blackScholes(sign, 100, strike, ...rest, vol);
        expectClose(value(id, price, 100, strike, ...rest), vol, 1e-10);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("gives a volatility or names a bound, whatever the price", () => {
    const size = between(-99, 99).map((power) => 10 ** power);
    const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), size, size, (price, ...rest) => {
      const result = cell("IMPLIEDVOL.PUT", price, ...rest, 2, 0.03);
      if (typeof result === "number") expect(result).toBeGreaterThanOrEqual(0);
      else expectError(result, "#N/A", /^price is .*(bound|too small)/);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test("gives 0 at the lower bound, and the bound's value outside the bounds", () => {
    expect(call("IMPLIEDVOL.CALL", [0, 20], 100, [120, 80], 1, 0)).toEqual([[0], [0]]);
    expectError(cell("IMPLIEDVOL.CALL", 19, 100, 80, 1, 0), "#N/A", /lower bound 20 /);
    expectError(cell("IMPLIEDVOL.PUT", -1, 100, 80, 1, 0), "#N/A", /lower bound 0,/);
    expectError(cell("IMPLIEDVOL.PUT", 80, 100, 80, 1, 0), "#N/A", /upper bound 80 /);
  });

  test("says that expiry 0 and strike 0 leave the volatility open", () => {
    expectError(cell("IMPLIEDVOL.CALL", 20, 100, 80, 0, 0), "#N/A", /^expiry is 0/);
    expectError(cell("IMPLIEDVOL.CALL", 100, 100, 0, 1, 0), "#N/A", /^strike is 0/);
  });
});

describe("IMPLIEDVOL over ranges", () => {
  test("gives each cell what it gives alone, with or without blanks and errors among them", () => {
    const [prices, strikes] = [[12, 15, 101], [[95, 100]]];
    const alone = prices.map((price) =>
      strikes[0].map((strike) => cell("IMPLIEDVOL.CALL", price, 100, strike, 1, 0.05)),
    );
    expect(call("IMPLIEDVOL.CALL", prices, 100, strikes, 1, 0.05)).toEqual(alone);
    expect(call("IMPLIEDVOL.CALL", [...prices, null], 100, strikes, "1Y", 0.05)).toEqual([...alone, ["", ""]]);
    const [[good], [bad], [beyond]] = call("IMPLIEDVOL.CALL", 12, 100, [95, 95, 95], [1, -1], 0.05);
    expect(good).toBe(alone[0][0]);
    expectError(bad, "#VALUE!", /^expiry is -1/);
    expectError(beyond, "#N/A", /expiry has 2 rows/);
  });
});

describe("MODEL.SMILE", () => {
  test("is the volatility of Merton's series, far from the money too", () => {
    const strikes = [130, 20, 100, 400, 70];
    const smile = call(
      "MODEL.SMILE",
      "MERTON(sigma=0.15, lambda=0.5, muJ=-0.1, sigmaJ=0.2)",
      100,
      strikes,
      0.5,
      0.05,
      0.02,
    );
    strikes.forEach((strike, i) => {
      const sign = strike > 101 ? 1 : -1;
      let price = 0;
      for (let n = 0, weight = Math.exp(-0.25); n < 40; weight *= 0.25 / ++n) {
        const spot = 100 * Math.exp(-0.08 * n - 0.25 * Math.expm1(-0.08));
        price += weight * blackScholes(sign, spot, strike, 0.5, 0.05, 0.02, Math.sqrt(0.15 ** 2 + (n * 0.04) / 0.5));
      }
      expectClose(blackScholes(sign, 100, strike, 0.5, 0.05, 0.02, smile[i][0]), price, 1e-9);
    });
  });

  test("is flat for a normal law, even where the price underflows", () => {
    expect(call("MODEL.SMILE", "BS(sigma=0.25)", 100, [1e-9, 100, 1e9], 1 / 256, 0.05).flat()).toEqual([
      0.25, 0.25, 0.25,
    ]);
    expect(value("MODEL.SMILE", "BS(sigma=0)", 100, 90, 1, 0.05)).toBe(0);
  });

  test("has no answer only where the price says nothing of the volatility", () => {
    const model = "HESTON(v0=0.01, kappa=1, theta=0.01, xi=0.1, rho=-0.5)";
    const [[near], [far]] = call("MODEL.SMILE", model, 100, [100, 1e6], "1D", 0);
    expectClose(near, 0.1, 1e-3);
    expectError(far, "#N/A", /^strike is 1000000/);
    expectError(cell("MODEL.SMILE", model, 100, 100, 0, 0), "#N/A", /^expiry is 0/);
  });
});
