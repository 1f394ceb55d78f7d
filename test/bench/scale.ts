/** What a second worker gains, how soon the first price comes, and what ten times the usual size costs. */
import { execFileSync } from "node:child_process";
import { printNote, printTable } from "../papers/table";
import { openExcel } from "../support/browser/excel";
import { ASIAN, BASKET } from "./jobs";
import { tableStepCosts } from "./path-step";
import { bestTime, showRatio, showTime } from "./timing";

const count = (length, make) => Array.from({ length }, (_, i) => make(i));
const HESTON = [0.04, 1.5, 0.04, 0.5, -0.7];
const NIG = "NIG(alpha=15, beta=-5, delta=0.5)";

const surface = (expiries) => [
  ...["HESTON.CALL", 100, count(50, (i) => 60 + 2 * i), [count(expiries, (j) => (2 * (j + 1)) / expiries)], 0.05, 0],
  ...HESTON,
];
const basket = (assets, options = null) => [
  ...["BASKETPUT.RQMC", "BS(sigma=0.3, corr=0.4)", count(assets, (j) => 90 + (20 * j) / assets), 100, 1, 0.05, 0],
  ...[null, options],
];
const paths = (dates) => [
  "ASIANCALL.RQMC",
  NIG,
  100,
  100,
  1,
  0.05,
  0,
  dates,
  null,
  null,
  "tol=0, samples=65536, sampler=table",
];
const daily = (payoff, ...terms) => [`${payoff}.PRICE`, NIG, 100, 100, 1, 0.05, 0, ...terms];

const SIZES = [
  ["Heston surface: 1,000 and 10,000 cells", surface(20), surface(200)],
  ["Basket put at 1e-4: 5 and 50 assets", basket(5), basket(50)],
  ["NIG Asian, 65,536 paths: 200 and 2,000 dates", paths(200), paths(2000)],
  ["Basket put: 1 and 10 million samples", basket(4, "tol=0, samples=1e6"), basket(4, "tol=0, samples=1e7")],
];

const BUDGETS = [
  ["30-asset basket put at 1e-4", basket(30), 1000],
  ["NIG barrier, 252 dates", daily("BARRIERCALL", 85, 130, 252), 1000],
  ["NIG Asian, 252 dates", daily("ASIANCALL", 252), 1000],
  ["NIG lookback, 252 dates", daily("LOOKBACKPUT", 252), 1000],
  ["NIG Bermudan, 252 dates", daily("BERMUDANPUT", 252), 1000],
  [
    "21×21 table of a four-asset basket",
    [
      ...[
        "OPTION.TABLE",
        "BASKETPUT.PRICE",
        "spot%",
        count(21, (i) => (i - 10) / 50),
        "corr",
        count(21, (i) => 0.045 * i),
      ],
      ...["BS(sigma=0.2, corr=0.5)", ...BASKET.slice(2)],
    ],
    2000,
  ],
];

/** Otherwise garbage that awaits collection would count as memory in use. */
const SMALL_NURSERY = "--max-semi-space-size=1";

/** How far a fresh Node process's resident memory grows during the call, in MB. A browser does not tell this. */
function memoryGrowth([id, ...args]) {
  const program = `
    const { evaluate } = await import(${JSON.stringify(new URL("../../src/functions/evaluate.ts", import.meta.url))});
    gc();
    await new Promise((resolve) => setTimeout(resolve, 300));
    const before = process.memoryUsage.rss();
    let most = before;
    for (const _ of evaluate(...${JSON.stringify([id, args])})) most = Math.max(most, process.memoryUsage.rss());
    console.log(Math.max(most, process.memoryUsage.rss()) - before);`;
  const flags = [SMALL_NURSERY, "--expose-gc", "--import", "tsx", "--input-type=module"];
  return Number(execFileSync(process.execPath, [...flags, "-e", program])) / 1e6;
}

async function withExcel(workers, work) {
  const excel = await openExcel({ workers, cache: false });
  try {
    return await work(excel, async (...calls) => (await bestTime(excel, calls)).milliseconds);
  } finally {
    await excel.close();
  }
}

async function sizesAndBudgets(_, time) {
  const memory = (call) => `${memoryGrowth(call).toFixed(0)} MB`;
  const sizes = [];
  for (const [title, usual, large] of SIZES)
    sizes.push([title, showTime(await time(usual)), showTime(await time(large)), memory(usual), memory(large)]);
  printTable("Ten times the size", ["Job", "Time", "At ten times", "Memory", "At ten times"], sizes);
  printNote("Memory is the growth of a fresh Node process during the call, compiled code included.");

  const budgets = [];
  for (const [title, call, most] of BUDGETS) {
    const taken = await time(call);
    budgets.push([title, showTime(taken), showTime(most), taken > most ? "OVER" : ""]);
  }
  const step = (1e6 * ((await time(paths(2000))) - (await time(paths(200))))) / 65536 / 1800;
  const costs = tableStepCosts(NIG);
  budgets.push(
    ["A path step on the table", `${costs.step.toFixed(1)} ns`, "3 ns", costs.step > 3 ? "OVER" : ""],
    ["Its Sobol coordinate", `${costs.point.toFixed(1)} ns`, "", ""],
    ["A whole step of a 2,000-date Asian, with its control", `${step.toFixed(1)} ns`, "", ""],
  );
  printTable("Larger jobs", ["Job", "Time", "Target", ""], budgets);
}

/** From the start of navigation to the first answer, with office.js served from this machine. */
async function firstPrice(excel) {
  const loaded = await excel.page.evaluate(
    () => performance.getEntriesByType("navigation")[0].domContentLoadedEventEnd,
  );
  const { milliseconds } = await excel.time([["HESTON.CALL", 100, 100, 1, 0.05, 0, ...HESTON]]);
  return [loaded, milliseconds];
}

export default async function scale() {
  await withExcel(1, sizesAndBudgets);
  const streams = count(16, (seed) => [...ASIAN, null, null, `tol=0, samples=262144, seed=${seed}`]);
  const one = await withExcel(1, (_, time) => time(...streams));
  const two = await withExcel(2, (_, time) => time(...streams));
  const [loaded, first] = await withExcel(undefined, firstPrice);
  printTable(
    "Workers and start-up",
    ["Measure", "Time"],
    [
      ["16 streams on one worker, and on two", `${showTime(one)}, ${showTime(two)}: ${showRatio(one / two)}`],
      ["Page load, with the functions ready", showTime(loaded)],
      ["First Heston price after that", showTime(first)],
    ],
  );
}
