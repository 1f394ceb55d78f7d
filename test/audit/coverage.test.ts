import { expect, test } from "vitest";
import { audit, auditCases } from "./coverage";

const SEEDS = 40;

test(
  "every family's 95% bar holds the truth as often as it says, and is not needlessly wide",
  { timeout: 300_000 },
  () => {
    const results = auditCases().map((one) => ({ title: one.title, ...audit(one, SEEDS) }));
    // A bar that is right misses more than 8 times in 40 about once in 8,000 runs.
    expect(results.filter(({ held }) => held < 32 / SEEDS)).toEqual([]);
    expect(results.reduce((sum, { held }) => sum + held, 0) / results.length).toBeGreaterThanOrEqual(0.93);
    const widths = results.map(({ width }) => width).sort((a, b) => a - b);
    expect(widths[widths.length >> 1]).toBeLessThan(1.5);
  },
);
