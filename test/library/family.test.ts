import { describe, expect, it } from "vitest";
import { family } from "../../src/library/family";
import { call, expectClose, expectError } from "../support/call";

const [BS, BASKETPUT, EUROCALL, MODEL] = ["BS", "BASKETPUT", "EUROCALL", "MODEL"].map(family);
const basket = ["BS(sigma=0.2)", [100, 100, 100, 100], 100, 1, 0.1, 0.05, null];
const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

describe("a function of the library", () => {
  it("gives one value for one case, even with a list that is read whole", () => {
    // Hull, "Options, futures, and other derivatives", gives 4.76.
    expectClose(BS.CALL(42, 40, "6M", 0.1, null, 0.2), 4.76, 0, 0.005);
    expect(BS.MODEL(Float64Array.of(0.2, 0.3))).toBe("BS(sigma=[0.2,0.3])");
  });

  it("gives rows for a range, even of one cell, with each error in its place", () => {
    const price = BS.CALL(42, 40, 0.5, 0.1, 0, 0.2);
    expect(BS.CALL(42, [40], 0.5, 0.1, 0, 0.2)).toEqual([[price]]);
    const table = BS.CALL(42, [40, -1, null], [Float64Array.of(0.5, 1)], 0.1, 0, 0.2);
    expect([table[0][0], table[2]]).toEqual([price, ["", ""]]);
    expectError(table[1][1], "#VALUE!", /strike is -1/);
    expect(MODEL.PARAMS("BS(sigma=0.2)")).toEqual([["sigma", 0.2]]);
  });

  it("throws where there is no result, and never gives a blank or NaN for a number", () => {
    expect(() => BS.CALL(42, 40, 0.5, 10, 0, 0.2)).toThrow(failure("#VALUE!", /^BS\.CALL: rate is 10/));
    expect(() => BS.CALL(42, NaN, 0.5, 0.1, 0, 0.2)).toThrow(failure("#VALUE!", /strike/));
    expect(() => BS.CALL(42, "", 0.5, 0.1, 0, 0.2)).toThrow(failure("#VALUE!", /blank/));
    expect(() => BS.CALL(42, [40, 41])).toThrow(failure("#VALUE!", /expiry is missing/));
    expect(() => family("IMPLIEDVOL").CALL(50, 42, 40, 1, 0)).toThrow(failure("#N/A", /42/));
  });

  it("takes options as an object", () => {
    const price = (options) => EUROCALL.PRICE("BS(sigma=0.2)", 42, 40, 1, 0, 0, options);
    expect(price({ tol: 1e-3, seed: undefined })).toBe(price("tol=1e-3"));
    expect(price({})).toBe(price());
    expect(() => price({ toll: 1 })).toThrow(/unknown key "toll"/);
  });
});

describe("a stream of the library", () => {
  it("gives the worksheet's table when awaited, whatever becomes of its arguments meanwhile", async () => {
    const args = structuredClone(basket);
    const stream = BASKETPUT.RQMC(...args, { tol: 1e-3 });
    args[1].fill(1);
    expect(await stream).toEqual(call("BASKETPUT.RQMC", ...basket, "tol=1e-3"));
    expectClose((await stream)[0][0], 1.857314, 2e-3);
  });

  it("gives its refinements in a loop, lets other work through, and stops when the loop is left", async () => {
    let turned = false;
    setImmediate(() => (turned = true));
    const rows = [];
    for await (const [row] of BASKETPUT.RQMC(...basket, { tol: 0, samples: 2 ** 30 })) if (rows.push(row) === 3) break;
    expect(rows.map((row) => row[3])).toEqual(["running", "running", "running"]);
    expect(rows[2][2]).toBeGreaterThan(rows[0][2]);
    expect(turned).toBe(true);
  });

  it("ends its loop on the final table", async () => {
    const stream = BASKETPUT.RQMC(...basket, "tol=1e-3");
    let last;
    for await (last of stream);
    expect(last).toEqual(await stream);
  });

  it("rejects if its only case is bad", async () => {
    await expect(Promise.resolve(BASKETPUT.RQMC(...basket.with(3, -1)))).rejects.toEqual(failure("#VALUE!", /expiry/));
  });
});
