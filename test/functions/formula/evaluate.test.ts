import { describe, expect, it } from "vitest";
import { evaluateNow } from "../../../src/functions/evaluate";
import { evaluateFormula, evaluateFormulaNow } from "../../../src/functions/formula/evaluate";
import { expectError } from "../../support/call";

const first = (formula, host?) => evaluateFormulaNow(formula, host)[0][0];
const shown = (formula) =>
  evaluateFormulaNow(formula)
    .map((row) => row.map((cell) => cell.error ?? cell).join())
    .join(";");

describe("a formula", () => {
  it.each([
    ["=1+2*3", 7],
    ["(1+2)*3", 9],
    ["=8-3-2", 3],
    ["=8/4/2", 1],
    ["=-2^2", 4],
    ["=0-2^2", -4],
    ["=2^3^2", 64],
    ["=2^-2", 0.25],
    ["=4^50%", 2],
    ["=--3", 3],
    ["=−3", -3],
    ["=1.1%", 0.011],
    ["=(2+3)%", 0.05],
    ["=500%%", 0.05],
    [" = .5e1 +\n1. ", 6],
    ['="5%"*2', 0.1],
    ["=true+1", 2],
    ['="tol="&1+1', "tol=2"],
    ['=""&0.1+0.2', "0.3"],
    ['="say ""so"""', 'say "so"'],
    ["=FALSE", "FALSE"],
    ["=-0", 0],
  ])("reads %j as Excel does", (formula, expected) => expect(first(formula)).toBe(expected));

  it.each([
    ["={1,-2;+3,5%}", "1,-2;3,0.05"],
    ["={1;2}*{10,20}", "10,20;20,40"],
    ["=-{1,2}%", "-0.01,-0.02"],
    ["={1,2,3}+{10,20}", "11,22,#N/A"],
    ['=1/{1,0,"x",#N/A}', "1,#DIV/0!,#VALUE!,#N/A"],
    ["={-8,0,1e300}^{0.5,0,2}", "#NUM!,#NUM!,#NUM!"],
    ["=0^-1", "#DIV/0!"],
    ["=SEQUENCE(3)", "1;2;3"],
    ["=sequence(2,2,80,10)", "80,90;100,110"],
    ["=TRANSPOSE({1,2;3,4;5,6})", "1,3,5;2,4,6"],
    ["=INDEX({1,2;3,4},2,1)", "3"],
    ["=INDEX({1,2;3,4},,2)", "2;4"],
    ["=INDEX({5,6,7},2)", "6"],
    ["=INDEX(1/0,1,2)", "#DIV/0!"],
    ['=SUM({1,"a";2,3},4)', "10"],
    ["=SQRT({4,-1})+ABS(-1)+LN(EXP(0))", "3,#NUM!"],
  ])("gives each cell of %j its own value or error", (formula, expected) => expect(shown(formula)).toBe(expected));

  it("nests the add-in's functions, in any letter case", () => {
    expect(first('=INDEX(model.params(MODEL.SET(BS.MODEL(0.2), "sigma", 25%)), 1, 2)')).toBe(0.25);
  });

  it.each([
    ["=BS.MODLE(0.2)", "#NAME?", /Did you mean BS\.MODEL/],
    ["=PARSEVAL.INFO", "#NAME?", /needs brackets/],
    ["=A1+1", "#NAME?", /no cells here/],
    ["=BS.MODEL(1/0)", "#VALUE!", /sigma is #DIV\/0!/],
    ["=1+", "#VALUE!", /the formula ends at character 4/],
    ["=SQRT(1,2)", "#VALUE!", /SQRT takes number/],
    ["=INDEX({1;2},3)", "#VALUE!", /row is 3/],
    ["=SEQUENCE(1000)*SEQUENCE(1,1000)", "#VALUE!", /1000 × 1000/],
    [`=SEQUENCE(500,500)${"+1".repeat(1000)}`, "#VALUE!", /2,000,000 cells/],
  ])("explains what is wrong with formula %#", (formula, error, message) =>
    expectError(first(formula), error, message),
  );
});

describe("a formula's host", () => {
  it("is asked for each reference as it was typed", () => {
    const cells = { $B$2: 2, "B2:B3": [[1], [2]], "'Tom''s sheet'!C1#": 10, "Market!spot": 100, Z9: null };
    const resolve = (reference) => cells[reference];
    expect(evaluateFormulaNow("=$B$2*B2:B3+'Tom''s sheet'!C1#+Market!spot+Z9", { resolve })).toEqual([[112], [114]]);
    expectError(first("=other", { resolve }), "#NAME?", /"other" has no value/);
  });

  it("runs each call, with omitted arguments as null, and is told which is the whole formula", async () => {
    const calls = [];
    const call = async (id, args, isWhole) => (calls.push([id, args, isWhole]), evaluateNow(id, args));
    expect(await evaluateFormula("=MODEL.PARAMS(bs.model(0.2,))", { call })).toEqual([["sigma", 0.2]]);
    expect(calls).toEqual([
      ["BS.MODEL", [[[0.2]], null], false],
      ["MODEL.PARAMS", [[["BS(sigma=0.2)"]]], true],
    ]);
  });

  it("can abandon the formula by rejecting", async () => {
    const call = () => Promise.reject(new Error("stopped"));
    await expect(evaluateFormula("=1+PARSEVAL.INFO()", { call })).rejects.toThrow("stopped");
  });
});
