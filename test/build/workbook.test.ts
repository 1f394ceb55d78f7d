import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { hestonSheet } from "../../src/build/workbook/heston";
import { toXlsx } from "../../src/build/workbook/xlsx";
import { evaluateFormulaNow } from "../../src/functions/formula/evaluate";
import { addressOf, parseAddress } from "../../src/taskpane/sheet/address";
import { builtSite } from "../support/browser/site";
import { expectClose, value } from "../support/call";
import { readXlsx } from "./read-xlsx";

const NAMES = ["Heston", "Ladder", "Basket", "Exotics", "Calibration", "Papers"];
let sheets, charts;

beforeAll(async () => {
  ({ sheets, charts } = readXlsx(readFileSync(join(await builtSite(), "parseval-examples.xlsx"))));
});

function saved(name, reference) {
  const { values, formulas } = sheets[name];
  const spill = formulas.find(({ address }) => `${address}#` === reference);
  const { row, column, rows, columns } = parseAddress(spill?.range ?? reference);
  const at = (i, j) => values[addressOf({ row: row + i, column: column + j, rows: 1, columns: 1 })] ?? "";
  return Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => at(i, j)));
}

/** A formula as Excel shows it. */
const shown = (text) =>
  text.replace(/_xldudf_(\w+)/g, (_, id) => id.replaceAll("_", ".")).replace(/_xlfn\.ANCHORARRAY\((\w+)\)/g, "$1#");

test.each(NAMES)("every formula of the %s sheet gives the values that are saved with it", (name) => {
  expect(Object.keys(sheets)).toEqual(NAMES);
  expect(sheets[name].formulas.length).toBeGreaterThan(3);
  for (const { range, text } of sheets[name].formulas) {
    const table = evaluateFormulaNow(shown(text), { resolve: (reference) => saved(name, reference) });
    expect(table, `${range}: ${text}`).toEqual(saved(name, range));
    expect(table.flat().join(" ")).not.toMatch(/unreliable/);
  }
});

test("the Heston sheet's prices obey put-call parity", () => {
  const { B21: call, B22: put } = sheets.Heston.values;
  expectClose(call - put, 100 * Math.exp(-0.02) - 100 * Math.exp(-0.05), 1e-9);
});

test("the ladder's middle is the Heston sheet's call, and its goal seek hits the target", () => {
  const { J12: middle, B4: model, H20: strike } = sheets.Ladder.values;
  expectClose(middle, sheets.Heston.values.B21, 1e-9);
  expectClose(value("EUROCALL.PRICE", model, 100, strike, 1, 0.05, 0.02), 5, 1e-7);
});

test("the exotics' simulations agree with their transforms", () => {
  for (const [price, , estimate, error] of saved("Exotics", "F8:I16")) expectClose(estimate, price, 0, 2 * error);
});

test("the calibration fits its quotes to a fraction of a volatility point", () => {
  const fitted = saved("Calibration", "B20#").flat();
  saved("Calibration", "B8:E16")
    .flat()
    .forEach((quote, k) => expectClose(fitted[k], quote, 0, 0.005));
});

test("the papers' figures are met to their last digit, unless a remark says otherwise", () => {
  const rows = saved("Papers", "I5:L30").filter(([price, , , remark]) => price !== "" && remark === "");
  expect(rows).toHaveLength(9);
  for (const [price, printed] of rows) expectClose(price, printed, 0, 10 ** -String(printed).split(".")[1].length);
});

test("every series of the three charts has numbers", () => {
  expect(charts).toHaveLength(3);
  for (const [, name, range] of charts.join("").matchAll(/<c:numRef><c:f>(\w+)!([^<]+)</g))
    expect(saved(name, range).flat().every(Number.isFinite), `${name}!${range}`).toBe(true);
});

test("the copy for other programs has the same values and no formulas", async () => {
  const copy = readXlsx(readFileSync(join(await builtSite(), "parseval-examples-values.xlsx"))).sheets;
  for (const name of NAMES) {
    const values = { ...sheets[name].values, A3: expect.stringContaining("values alone") };
    expect(copy[name]).toEqual({ values, formulas: [] });
  }
});

test("formulas are stored under the add-in's namespace, if it has one", () => {
  const edition = { namespace: "PARSEVAL", hasFormulas: true, notice: "" };
  const [{ text }] = readXlsx(toXlsx([hestonSheet()], edition)).sheets.Heston.formulas;
  expect(text).toBe("_xldudf_PARSEVAL_HESTON_MODEL(B14, B15, B16, B17, B18)");
});
