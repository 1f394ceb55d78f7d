import { expect, test } from "vitest";
import { call, cell, expectClose, expectError, value } from "../../support/call";

const heston = (rho) => `HESTON(v0=0.04, kappa=1.5, theta=0.04, xi=0.5, rho=${rho})`;
const MARKET = [100, 100, 1, 0.05, 0.02];
const solve = (...args) => value("OPTION.SOLVE", ...args);

test.each([0.011, 0.21, 4.9])("finds the volatility %d from a start of 0.2", (sigma) =>
  expectClose(solve("BS.CALL", "sigma", value("BS.CALL", ...MARKET, sigma), ...MARKET, 0.2), sigma, 1e-10),
);

test.each([-1, -0.999, 0.4, 1])("finds the correlation %d, at the end of its range too", (rho) => {
  const market = [100, 120, 1, 0.05, 0.02];
  const target = value("EUROCALL.PRICE", heston(rho), ...market);
  expectClose(solve("EUROCALL.PRICE", "rho", target, heston(-0.7), ...market), rho, 1e-8);
});

test("solves for a relative move, a tenor, a blank dividend and a Greek", () => {
  expectClose(
    solve("BS.CALL", "spot%", value("BS.CALL", 93, 100, 1, 0.05, 0, 0.2), 100, 100, 1, 0.05, 0, 0.2),
    -0.07,
    1e-12,
  );
  const target = value("BS.CALL", ...MARKET, 0.2);
  expectClose(solve("BS.CALL", "expiry", target, 100, 100, "1W", 0.05, 0.02, 0.2), 1, 1e-12);
  expectClose(solve("BS.CALL", "dividend", target, 100, 100, 1, 0.05, null, 0.2), 0.02, 1e-11);
  // Without rates, delta is ½ where d₁ is 0.
  const strike = solve("EUROCALL.GREEKS", "strike", 0.5, "BS(sigma=0.2)", 100, 80, 1, 0, 0, "output=delta");
  expectClose(strike, 100 * Math.exp(0.02), 1e-10);
});

test("starts where the price has underflowed", () =>
  expectClose(
    solve("BS.CALL", "strike", value("BS.CALL", 100, 100, 0.01, 0, 0, 0.1), 100, 900, 0.01, 0, 0, 0.1),
    100,
    1e-12,
  ));

test("implies the correlation of a sampled basket", () => {
  const args = (corr) => [`BS(sigma=0.25, corr=${corr})`, [100, 90, 110, 95, 105], 100, 1, 0.05];
  expectClose(solve("BASKETCALL.PRICE", "corr", value("BASKETCALL.PRICE", ...args(0.6)), ...args(0.1)), 0.6, 1e-3);
});

test("solves once for each case of its ranges", () => {
  const strikes = [90, 100, 110];
  const prices = strikes.map((strike, i) => (i === 1 ? null : value("BS.PUT", 100, strike, 1, 0.05, 0, 0.3)));
  const [[first], [blank], [last]] = call("OPTION.SOLVE", "BS.PUT", "sigma", prices, 100, strikes, 1, 0.05, null, 0.2);
  expect([first, blank, last]).toEqual([expect.closeTo(0.3, 12), "", expect.closeTo(0.3, 12)]);
});

test.each([
  [["BS.CALL", "sigma", 200, ...MARKET, 0.2], "#N/A", /stays below the target 200 for sigma from 0 to 5/],
  [["BS.CALL", "sigma", 1, ...MARKET, 0.2], "#N/A", /stays above.*where it is 2\.896/],
  [["BS.CALL", "rate", 1, 100, 100, 0, 0, 0, 0.2], "#N/A", /is 0 for every rate from -1 to 1/],
  [["BS.CALL", "strike", 0, ...MARKET, 0.2], "#N/A", /whole range of strike/],
  [["DIGITALCALL.PRICE", "spot", 0.3, "BS(sigma=0.2)", 90, 100, 0, 0], "#N/A", /jumps from .* at spot 100/],
  [["BS.CALL", "sigma", 5, ...MARKET, 20], "#VALUE!", /^sigma is 20/],
  [["BS.CALL", "sigma", 5, ...MARKET], "#VALUE!", /^sigma is blank.*start/],
  [["BS.MODEL", "sigma", 5, 0.2], "#VALUE!", /gives text/],
  [["OPTION.SOLVE", "target", 5], "#VALUE!", /itself/],
])("says why call %# has no root", (args, error, message) =>
  expectError(cell("OPTION.SOLVE", ...args), error, message),
);
