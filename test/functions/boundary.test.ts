import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encode, toGrid } from "../../src/functions/boundary";
import { seeded } from "../support/arbitrary";
import { expectError } from "../support/call";

// prettier-ignore
describe("an argument from a host", () => {
  it.each([
    [null, null],
    [undefined, null],
    [5, [[5]]],
    [[], [[null]]],
    [[[]], [[null]]],
    [[1, "a", true, null], [[1], ["a"], [true], [null]]],
    [[[1, 2], [3], 4], [[1, 2], [3, null], [4, null]]],
    [[[{ type: "FormattedNumber", basicValue: 0.05 }]], [[0.05]]],
    [[[{ type: "Empty", basicValue: "" }]], [[""]]],
  ])("becomes a rectangle: %j", (argument, grid) => expect(toGrid(argument)).toEqual(grid));

  it.each([
    [{ type: "CustomFunctionError", code: "#N/A" }, "#N/A"],
    [{ type: "Error", basicType: "Error", basicValue: "#DIV/0!" }, "#DIV/0!"],
    [{ type: "Entity", basicType: "Error", basicValue: "#VALUE!" }, "#VALUE!"],
    [{ error: "#REF!" }, "#REF!"],
    [NaN, "#NUM!"],
    [-Infinity, "#NUM!"],
    [new Date(0), "#VALUE!"],
    [10n, "#VALUE!"],
    [[1], "#VALUE!"],
    ["x".repeat(200_000), "#VALUE!"],
  ])("has an error in place of unusable cell %#", (cell, error) => {
    expect(toGrid([[1, cell]])).toEqual([[1, expect.objectContaining({ error })]]);
  });

  it("is refused unread beyond two million cells", () => {
    expect(() => toGrid(new Array(2000).fill(new Array(1001)))).toThrow(/2000 × 1001 cells, but the limit/);
  });

  it("becomes a rectangle of plain cells whatever it is", () => {
    const isPlain = (cell) =>
      cell === null || Number.isFinite(cell) || ["string", "boolean"].includes(typeof cell) || typeof cell.error === "string";
    const isSound = (argument) => {
      const grid = toGrid(argument) ?? [[null]];
      return grid[0].length > 0 && grid.every((row) => row.length === grid[0].length && row.every(isPlain));
    };
    fc.assert(fc.property(fc.anything({ withBigInt: true, withSparseArray: true, withTypedArray: true }), isSound), seeded);
  });
});

// prettier-ignore
describe("a result for a host", () => {
  it.each([NaN, Infinity, -Infinity])("never holds %d, which Excel would show as 0", (value) => {
    expectError(encode([[value]])[0][0], "#N/A", /too large for a cell, or undefined/);
  });

  it("is a rectangle, with no minus zero or subnormal number", () => {
    expect(encode([[-0, 1e-320, "a"], [1]])).toEqual([[0, 0, "a"], [1, "", ""]]);
    expect(encode([])).toEqual([[""]]);
  });

  it("has no text longer than a cell holds", () => {
    const [[longest, longer]] = encode([["x".repeat(32_767), "x".repeat(32_768)]]);
    expect(longest).toHaveLength(32_767);
    expectError(longer, "#VALUE!", /32768 characters/);
  });
});
