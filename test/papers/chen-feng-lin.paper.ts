import { evaluateNow } from "../../src/functions/evaluate";
import { BIASES, CGMY, KOU, NIG, TABLE_1, TABLE_6, asianRun, paperGrid, putBias } from "./chen-feng-lin";
import { digits, printFigures, printNote, printPaper, printTable, withError } from "./table";

const gridText = ([from, to, cells, accuracy, h, M]: number[]) => [
  from.toFixed(3),
  to.toFixed(3),
  cells,
  accuracy.toExponential(1),
  h.toFixed(3),
  M,
];

function printGrids() {
  for (const one of TABLE_1) {
    const rows = BIASES.flatMap((bias, k) => {
      const { from, to, cells, accuracy, h, M } = paperGrid(one, bias);
      return [
        [bias.toExponential(), "published", ...gridText(one.published[k])],
        ["", "recomputed", ...gridText([from, to, cells, accuracy, h, M])],
      ];
    });
    printTable(`Table 1: ${one.title}`, ["Bias", "", "x0", "xK", "K", "E", "h", "M"], rows);
  }
  const biases = TABLE_1.filter(({ price }) => price).flatMap((one) =>
    BIASES.map((bias) => {
      const { measured, bound } = putBias(one, bias);
      return [one.title, bias.toExponential(), digits(measured, 2), digits(bound, 2)];
    }),
  );
  printTable(
    "The bias of linear interpolation on those grids, by exact integration",
    ["", "Bias", "Measured", "Bound"],
    biases,
  );
  printNote("At 1e-2, Tables 2 and 4 show errors of about 0.0074 for NIG and 0.013 for Kou.");
}

function printPrices() {
  const figure = (label, published, id, terms, sampler) => {
    const [computed, error] = evaluateNow(id, [...terms, `sampler=${sampler}, tol=0, samples=1048576`])[0] as number[];
    return { label: `${label}, ${sampler}`, published, computed, error };
  };
  const both = (label, published, id, terms) =>
    ["table", "direct"].map((sampler) => figure(label, published, id, terms, sampler));
  printFigures("Tables 2 to 5: prices from 2^20 Sobol points", [
    ...both("NIG put", "4.58980916", "EUROPUT.RQMC", [NIG, 100, 100, 0.5, 0.05, 0.02]),
    ...both("NIG lookback put", "10.18611401", "LOOKBACKPUT.RQMC", [NIG, 100, 0, 1, 0.05, 0.02, 8]),
    ...both("Kou put", "5.98007999", "EUROPUT.RQMC", [KOU, 100, 100, 1, 0.05, 0.02]),
    ...TABLE_6.map(({ dates, price }) =>
      figure(
        `CGMY Asian call, ${dates} dates`,
        `${price}`,
        "ASIANCALL.RQMC",
        [CGMY, 100, 100, 0.5, 0.05, 0.02, dates, null, null],
        "table",
      ),
    ),
  ]);
}

export default function printTables() {
  printPaper("Chen, Feng and Lin", "Simulating Lévy processes from their characteristic functions");
  printGrids();
  printPrices();
  const rows = TABLE_6.flatMap(({ dates, published }) =>
    Object.entries(published).map(([scheme, theirs]) => {
      const { estimate, error, standardError } = asianRun(dates, scheme);
      return [dates, scheme, theirs.toExponential(1), standardError.toExponential(1), withError(estimate, error)];
    }),
  );
  printTable(
    "Table 6: standard errors of the CGMY Asian call at 256,000 paths",
    ["Dates", "Scheme", "Published", "Recomputed", "Estimate"],
    rows,
  );
}
