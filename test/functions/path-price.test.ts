import { expect, test } from "vitest";
import { cell, expectClose, expectError, referenceCases, value } from "../support/call";

const NIG = "NIG(alpha=15, beta=-5, delta=0.5)";
const VG = "VG(sigma=0.12, theta=-0.14, nu=0.2)";
const MARKET = [1, 0.05, 0.02];

const references = [
  ...referenceCases("path"),
  ...referenceCases("pitfalls").filter(({ call }) => call[0] === "ASIANCALL.PRICE"),
];

test.each(references)("$id is priced to the default tolerance, and to a tighter one", ({ call, value: expected }) => {
  const [id, ...args] = call;
  expectClose(value(id, ...args), expected, 1e-7);
  const terms = { ASIA: 9, GEOA: 9, LOOK: 7, BARR: 11 }[id.slice(0, 4)];
  const padded = Array.from({ length: terms }, (_, k) => args[k] ?? null);
  expectClose(value(id, ...padded, "tol=1e-10, abstol=0"), expected, 1e-10);
});

test("a ten-date Bermudan put under Black-Scholes has its published value, 10.479520", () => {
  expectClose(value("BERMUDANPUT.PRICE", "BS(sigma=0.2)", 100, 110, 1, 0.1, 0, 10), 10.47952, 0, 5e-7);
});

test("a ten-date Bermudan put under variance gamma has its published value, 9.040646", () => {
  expectClose(value("BERMUDANPUT.PRICE", VG, 100, 110, 1, 0.1, 0, 10), 9.040646, 0, 5e-7);
});

test.each(["CALL", "PUT"])("a %s knocked in plus one knocked out is the European and the rebate", (side) => {
  const [knockedIn, knockedOut] = ["in", "out"].map((knock) =>
    value(`BARRIER${side}.PRICE`, VG, 100, 102, ...MARKET, 85, 125, [0.1, 0.35, 0.8], knock, 3),
  );
  const european = value(`EURO${side}.PRICE`, VG, 100, 102, ...MARKET);
  expectClose(knockedIn + knockedOut, european + 3 * Math.exp(-0.05), 1e-7);
});

test("a tolerance that cannot be met gives the estimate and its error", () => {
  expectError(
    cell("ASIANCALL.PRICE", NIG, 100, 110, ...MARKET, 12, null, null, "tol=1e-16, abstol=0"),
    "#N/A",
    /estimate is 1\.658353881 ±/,
  );
});

test("a Bermudan under a model that is not a Lévy process names those that serve", () => {
  const heston = "HESTON(v0=0.04, kappa=1.5, theta=0.04, xi=0.5, rho=-0.7)";
  expectError(cell("BERMUDANPUT.PRICE", heston, 100, 100, ...MARKET, 4), "#N/A", /MERTON, KOU.*EUROPUT\.PRICE/);
  expect(value("BERMUDANPUT.PRICE", heston, 100, 110, 0, 0.05, 0, 4)).toBe(10);
});
