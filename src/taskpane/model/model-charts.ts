import { show } from "../../math/errors";
import { type Line, createChart } from "../charts/chart";
import { element } from "../dom";
import { showPercent } from "../numbers";
import type { Curves } from "./curves";

export interface ModelCharts {
  readonly element: HTMLElement;
  draw(curves: Curves): void;
}

const MODEL: Line = { label: "model", look: "main" };

/** The smile and the density, each beside Black-Scholes at the volatility of the option struck at the spot. */
export function modelCharts(): ModelCharts {
  let shown: Curves;
  const readoutOf = (curve: "smile" | "density", format: (value: number) => string) => (index: number) => {
    const value = shown[curve][index];
    return `${value === null ? "no answer" : format(value)} at ${show(shown.levels[index], 5)}`;
  };
  const smileAt = readoutOf("smile", showPercent);
  const densityAt = readoutOf("density", (value) => show(value, 4));
  const lines: Line[] = [MODEL, { label: "Black-Scholes", look: "second" }];
  const smile = createChart({
    xLabel: "strike",
    lines,
    yTick: showPercent,
    leastSpan: 0.02,
    readout: smileAt,
  });
  const density = createChart({ xLabel: "price at expiry", lines, readout: densityAt });
  const atTheMoney = element("span", { class: "note" });
  const gap = element("p", { class: "note" });
  const heading = element("div", { class: "row" }, element("h3", { class: "grow" }, "Implied volatility"), atTheMoney);
  return {
    element: element(
      "div",
      { class: "charts", hidden: true },
      element("div", {}, heading, smile.element),
      element("div", {}, element("h3", {}, "Density"), density.element),
      gap,
    ),
    draw(curves) {
      shown = curves;
      const { levels, flat } = curves;
      const none = levels.map(() => null);
      const peak = curves.density.indexOf(Math.max(...curves.density.map((value) => value ?? 0)));
      atTheMoney.textContent = flat ? `${showPercent(flat.volatility)} at the spot` : "";
      gap.hidden = !curves.gap;
      gap.textContent = `Gaps are points with no answer. ${curves.gap?.message}`;
      smile.draw(
        levels,
        [curves.smile, levels.map(() => flat?.volatility ?? null)],
        `Implied volatility against strike, from ${smileAt(0)} to ${smileAt(levels.length - 1)}`,
      );
      density.draw(
        levels,
        [curves.density, flat?.density ?? none],
        `Density of the price at expiry, with a peak of ${densityAt(Math.max(0, peak))}`,
      );
    },
  };
}
