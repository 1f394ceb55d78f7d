import { HESTON_CALL, deviationOf, hestonCallWithoutCommonNumbers } from "../support/fourier";
import { count, spend } from "./sampled";
import { digits, printNote, printPaper, printTable, withError } from "./table";

const PRICE = "0.0495211472";
const PUBLISHED = {
  2: ["0.0523 ± 0.0055", "0.0496 ± 0.0018", "0.0494 ± 0.0012"],
  3: ["0.0488 ± 0.015", "0.0521 ± 0.0049", "0.0496 ± 0.0016"],
  4: ["0.0401 ± 0.031", "0.0533 ± 0.011", "0.0509 ± 0.0033", "0.0491 ± 0.0011", "0.0494 ± 0.00035"],
};
const EXACT_DEVIATIONS = { 2: "0.09008", 3: "0.24747", 4: "0.53352" };

const heston = (samples, options) => spend("EUROCALL.IS", HESTON_CALL, samples, options);
const pareto = (epsilon) => `method=gilpelaez, sampler=pareto, epsilon=${epsilon}`;

export default function printTables() {
  printPaper("Dey and Juneja", "Multidimensional Fourier inversion using importance sampling");
  printTable(
    "Tables 2 to 4: the Heston call, quoted there as 0.0495212",
    ["ε", "Samples", "Published", "Corrected", "Recomputed"],
    Object.entries(PUBLISHED).flatMap(([epsilon, rows]) =>
      rows.map((published, k) => [
        epsilon,
        count(10 ** (k + 3)),
        published,
        PRICE,
        heston(10 ** (k + 3), pareto(epsilon)).text,
      ]),
    ),
  );

  const [separate, common] = [hestonCallWithoutCommonNumbers(3, 100_000), heston(100_000, pareto(3))];
  printTable(
    "Common random numbers, at ε = 3 and 100,000 samples",
    ["", "Published", "Corrected", "Recomputed"],
    [
      ["Separate points", "0.0467 ± 0.0047", PRICE, withError(separate.estimate, separate.error)],
      ["Common points", "0.0496 ± 0.0016", PRICE, common.text],
      ["Ratio of the variances", "over 9", "9.46", digits((separate.error / common.error) ** 2, 3)],
    ],
  );

  const row = (label, exact, options) => [label, exact, digits(deviationOf(heston(2 ** 18, options)), 4)];
  printTable(
    "Standard deviation of one sample",
    ["Sampler", "Exact", "Recomputed"],
    [
      ...Object.entries(EXACT_DEVIATIONS).map(([epsilon, exact]) =>
        row(`Pareto, ε = ${epsilon}`, exact, pareto(epsilon)),
      ),
      row("auto, Gil-Pelaez", "", "method=gilpelaez"),
      row("auto, damped Parseval", "", ""),
    ],
  );
  printNote("Each published ± is half the width of the paper's interval.");
}
