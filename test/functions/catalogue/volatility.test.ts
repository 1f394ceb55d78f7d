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
