import {
  CGMY_BARRIER,
  CGMY_CALL,
  NIG_PUT,
  barrierEstimatorMoments,
  deviationOf,
  exactStableMoment,
  stableMoment,
} from "../support/fourier";
import { count, spend } from "./sampled";
import { digits, printFigures, printNote, printPaper, printTable } from "./table";

const EXAMPLES = [
  {
    title: "Table 1: the CGMY call, with S = K = 100, T = 1 and r = 0.1",
    name: "CGMY call",
    id: "EUROCALL.IS",
    args: CGMY_CALL,
    options: "damping=4.5, sampler=exppower, power=0.49, scale=0.4",
    corrected: "19.8129488",
    deviation: "5.8822",
    published: { 100_000: "19.8156 ± 0.036", 400_000: "19.8109 ± 0.018", 1_600_000: "19.8127 ± 0.0091" },
  },
  {
    title: "Table 2: the NIG put",
    name: "NIG put",
    id: "EUROPUT.IS",
    args: NIG_PUT,
    options: "damping=-9.3, sampler=laplace, scale=2.4",
    corrected: "4.589773",
    deviation: "1.1512",
    published: { 100_000: "4.5900 ± 0.0022", 400_000: "4.5896 ± 0.0011", 1_600_000: "4.5897 ± 0.00055" },
    note: "The figures are those of r = 0.05, q = 0.02 and R = −9.3. The paper's r = 0.03 gives 4.6359375.",
  },
  {
    title: "Table 3: the CGMY barrier, whose benchmark is printed as 9.5880",
    name: "CGMY barrier",
    id: "BARRIERCALL.IS",
    args: CGMY_BARRIER,
    options: "damping=1.06, sampler=exppower, power=1.5, scale=[0.9, 0.25]",
    corrected: "1.2266283",
    deviation: "2.7453",
    published: { 6_400_000: "2.3113 ± 0.21", 25_600_000: "2.3399 ± 0.11" },
    note: "Both the benchmark and the estimates in the paper are wrong.",
  },
];

export default function printTables() {
  printPaper(
    "Belomestny, Chen and Wang",
    "Unbiased simulation of distributions with explicitly known integral transforms",
  );
  printFigures(
    "Introduction: E[max(X, 0)^β] for a symmetric stable law, from 65,536 samples",
    [
      [1.5, 0.5],
      [1.5, 0.3],
      [1.8, 0.6],
    ].map(([alpha, beta]) => {
      const { value, error } = stableMoment(alpha, beta, 2 ** 16);
      return {
        label: `α = ${alpha}, β = ${beta}`,
        corrected: digits(exactStableMoment(alpha, beta), 8),
        computed: value,
        error,
      };
    }),
  );

  for (const { title, id, args, options, corrected, published, note } of EXAMPLES) {
    printTable(
      title,
      ["Samples", "Published", "Corrected", "Recomputed"],
      Object.entries(published).map(([samples, figure]) => [
        count(+samples),
        figure,
        corrected,
        spend(id, args, samples, options).text,
      ]),
    );
    if (note) printNote(note);
  }

  printTable(
    "Standard deviation of one sample",
    ["", "Exact, paper's sampler", "Recomputed", "sampler=auto"],
    EXAMPLES.map(({ name, id, args, options, deviation }) => [
      name,
      deviation,
      ...[options, ""].map((settings) => digits(deviationOf(spend(id, args, 2 ** 20, settings)), 4)),
    ]),
  );
  const exact = digits(barrierEstimatorMoments().deviation, 5);
  printNote(
    `Half of the barrier's variance lies where a run hardly ever draws a point. Quadrature of the same estimator gives ${exact}.`,
  );
}
