import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openExcel } from "../support/browser/excel";
import { watchWorkers, workersIdle } from "../support/browser/workers";
import { call, expectClose, expectError } from "../support/call";
import { HESTON_PRICE, basket, endless, european, heston, steps } from "../support/formulas";

describe.each([2, 0])("a busy workbook with %i workers", (workers) => {
  let excel;
  beforeAll(async () => void (excel = await openExcel({ workers, prepare: watchWorkers })));
  afterAll(() => excel?.close());

  it("answers each of 20,000 cells entered at once, bad ones among them", async () => {
    const strikes = steps(20_000, 50, 0.005).map((strike, k) => (k % 1000 === 500 ? -strike : strike));
    const cells = await excel.enterAll(strikes.map((strike) => heston(strike)));
    const answers = await Promise.all(cells.map(async (cell) => (await cell.result())[0][0]));
    const expected = call(...heston(strikes)).flat();
    answers.forEach((answer, k) =>
      strikes[k] < 0 ? expectError(answer, "#VALUE!", /strike/) : expectClose(answer, expected[k], 2e-10),
    );
    expect(excel.problems).toEqual([]);
  });

  it("prices beside 200 long streams, each of which gets its turn, and rests when they are cancelled", async () => {
    const streams = await excel.enterAll(steps(200, 1, 1).map((seed) => endless(seed)));
    for (const formula of [heston(), european()])
      expectClose((await excel.call(...formula))[0][0], HESTON_PRICE, 0, 5e-7);
    const frames = await Promise.all(streams.map((cell) => cell.until(([[estimate]]) => estimate !== "")));
    expect(new Set(frames.map(([row]) => row[3]))).toEqual(new Set(["running"]));
    await excel.cancelAll(streams);
    await workersIdle(excel.page);
    await excel.page.getByRole("tab", { name: "Live" }).click();
    await excel.page.getByText("No streams yet").waitFor();
  });

  it("ends 100 edits of an input on the last one's result, with nothing left running", async () => {
    let cell;
    for (const formula of [...steps(99, 1, 1).map((seed) => endless(seed)), basket()]) {
      // Excel may send the new call before it cancels the old.
      const next = await excel.enter(...formula);
      await cell?.cancel();
      cell = next;
    }
    const [[estimate, error]] = await cell.result();
    expectClose(estimate, 1.857314, 0, error + 5e-7);
    await workersIdle(excel.page);
    expect(excel.problems).toEqual([]);
  });
});
