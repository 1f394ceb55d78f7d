import uPlot from "uplot";
import { show } from "../../math/errors";
import { element, fill } from "../dom";
import { onThemeChange, themeColour } from "../theme";

export interface Line {
  readonly label: string;
  /** Lines differ in dash as well as colour, for high contrast and colour blindness. */
  readonly look: "main" | "second" | "edge";
}

export interface ChartSpec {
  readonly xLabel: string;
  readonly lines: readonly Line[];
  /** The x axis counts samples, which double from point to point. */
  readonly doubling?: boolean;
  /** Shades between these two lines, upper first. */
  readonly band?: readonly [number, number];
  /** The least height of the y axis, so that a flat line is not magnified into its rounding errors. */
  readonly leastSpan?: number;
  /** The values that the y axis must show, where that is not all of them. */
  focus?(): readonly [number, number];
  xTick?(value: number): string;
  yTick?(value: number): string;
  /** The words for the point under the pointer. */
  readout(index: number): string;
}

export interface Chart {
  readonly element: HTMLElement;
  /** A `null` leaves a gap. The summary stands in for the picture in a screen reader. */
  draw(x: number[], lines: (number | null)[][], summary: string): void;
  destroy(): void;
}

const FONT = '11px "Segoe UI", -apple-system, BlinkMacSystemFont, Arial, sans-serif';
const CHARACTER_WIDTH = 6.5;

function seriesOf({ label, look }: Line, doubling: boolean): uPlot.Series {
  const stroke = (): string => themeColour(`line-${look}`);
  const looks = { main: { width: 2 }, second: { width: 1.5, dash: [5, 4] }, edge: { width: 1 } };
  return {
    label,
    stroke,
    pxAlign: 0,
    ...looks[look],
    points: { show: doubling && look === "main", size: 5, fill: stroke },
  };
}

function axisOf(tick: (value: number) => string = (value) => show(value, 9)): uPlot.Axis {
  return {
    font: FONT,
    gap: 4,
    stroke: () => themeColour("muted"),
    grid: { stroke: () => themeColour("chart-grid"), width: 1 },
    ticks: { show: false },
    values: (_, splits) => splits.map(tick),
  };
}

/** The round counts between the ends of a logarithmic axis. */
function roundCounts(_: uPlot, __: number, low: number, high: number): number[] {
  const multiples = high / low > 200 ? [1] : [1, 2, 5];
  const counts = Array.from({ length: 10 }, (_, power) => multiples.map((multiple) => multiple * 10 ** power));
  return counts.flat().filter((count) => count >= low && count <= high);
}

function paddedRange(low: number, high: number, leastSpan: number): [number, number] {
  const margin = Math.max(0.06 * (high - low), (leastSpan - (high - low)) / 2) || 0.01 * Math.abs(high) || 1;
  return [low >= 0 ? Math.max(0, low - margin) : low - margin, high + margin];
}

function optionsOf(spec: ChartSpec, onPoint: (index: number | undefined) => void): uPlot.Options {
  const { lines, band, doubling = false, leastSpan = 0 } = spec;
  const xAxis = { ...axisOf(spec.xTick), size: 20, space: 44 };
  const widthOf: uPlot.Axis.Size = (_, labels) =>
    8 + CHARACTER_WIDTH * Math.max(2, ...(labels ?? []).map(({ length }) => length));
  return {
    width: 0,
    height: 0,
    padding: [8, 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: {
      x: doubling ? { time: false, distr: 3, range: (_, low, high) => [low / 1.15, high * 1.15] } : { time: false },
      y: {
        range: (_, low, high) => (low === null ? [0, 1] : paddedRange(...(spec.focus?.() ?? [low, high]), leastSpan)),
      },
    },
    axes: [
      doubling ? { ...xAxis, splits: roundCounts, filter: (_, splits) => splits } : xAxis,
      { ...axisOf(spec.yTick), size: widthOf, space: 26 },
    ],
    series: [{}, ...lines.map((line) => seriesOf(line, doubling))],
    bands: band ? [{ series: [band[0] + 1, band[1] + 1], fill: () => themeColour("band") }] : [],
    hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)] },
  };
}

/** A line chart that follows the width of its container and the theme. */
export function createChart(spec: ChartSpec): Chart {
  const picture = element("div", { class: "picture", role: "img" });
  const caption = element("figcaption");
  const keys = spec.lines.filter(({ label }) => label !== "");
  const legend = [
    ...keys.map(({ label, look }) => element("span", { class: `key ${look}` }, label)),
    element("span", { class: "axis-name" }, spec.xLabel),
  ];
  const showPoint = (index?: number): void => fill(caption, ...(index === undefined ? legend : [spec.readout(index)]));
  showPoint();

  const plot = new uPlot(optionsOf(spec, showPoint), [[], ...spec.lines.map(() => [])], picture);
  const resizing = new ResizeObserver(() => {
    const width = picture.clientWidth;
    if (width > 0 && width !== plot.width) plot.setSize({ width, height: picture.clientHeight });
  });
  resizing.observe(picture);
  const life = new AbortController();
  onThemeChange(() => plot.redraw(), life.signal);

  return {
    element: element("figure", { class: "chart" }, picture, caption),
    draw(x, lines, summary) {
      picture.setAttribute("aria-label", summary);
      plot.setData([x, ...lines]);
    },
    destroy() {
      life.abort();
      resizing.disconnect();
      plot.destroy();
    },
  };
}
