import { functionNamed } from "../../src/functions/catalogue";
import { evaluateNow } from "../../src/functions/evaluate";
import { spend } from "./sampled";
import { digits, printNote, printPaper, printTable } from "./table";
import { referenceCases } from "../support/reference";

const references = referenceCases("multi-asset");
const argumentsOf = ([id, ...args]) =>
  functionNamed(id)
    .arguments.slice(0, -1)
    .map((_, i) => args[i] ?? null);

/** The paper's 30 randomisations of 1,024 points. */
const SAMPLES = 30_720;
const ROWS = [
  ["GBM basket put, 4 assets", "1.8546 ± 0.0060"],
  ["VG call on min, 8 assets", "0.01236 ± 0.000017"],
  ["NIG spread call, 2 assets", "4.5872 ± 0.016"],
  ["GH put on max, 6 assets", "0.12506 ± 0.036"],
];

function survey(sampler) {
  const cases = references.filter(({ call: [id] }) => /^(BASKETPUT|SPREADCALL|CALLONMIN|PUTONMAX|CONPUT)/.test(id));
  const answers = cases.flatMap(({ call, value, tol }) => {
    const options = `method=fourier, sampler=${sampler}, tol=0, samples=${SAMPLES}`;
    const [estimate, error, , status] = evaluateNow(call[0], [...argumentsOf(call), options])[0] as number[];
    if (typeof estimate !== "number" || String(status).startsWith("unreliable")) return [];
    return [{ relative: error / value, bars: Math.abs(estimate - value) / (error + tol) }];
  });
  const median = answers.map(({ relative }) => relative).sort((a, b) => a - b)[answers.length >> 1];
  const worst = Math.max(...answers.map(({ bars }) => bars));
  return [sampler, `${answers.length} of ${cases.length}`, median.toExponential(1), worst.toFixed(2)];
}

export default function printTables() {
  printPaper("Samet and Ben Hammouda", "Quasi-Monte Carlo for efficient Fourier pricing of multi-asset options");
  printTable(
    "Table 7.1, at 30,720 samples",
    ["", "Published", "Corrected", "Fourier, sampler=paper", "Fourier, sampler=auto", "Conditional"],
    ROWS.map(([label, published], row) => {
      const { call, value } = references.find(({ id }) => id === `sbh-7.1-row${row + 1}`);
      const routes = ["method=fourier, sampler=paper", "method=fourier", "method=conditional"];
      return [
        label,
        published,
        digits(value, 8),
        ...routes.map((route) => spend(call[0], argumentsOf(call), SAMPLES, route).text),
      ];
    }),
  );
  printNote("The covariance is diag(σ²), and each drift comes from the joint characteristic function.");
  printTable(
    "The reference cases with the paper's five payoffs, by method=fourier at 30,720 samples",
    ["Sampler", "Answered", "Median relative bar", "Worst miss, in bars"],
    ["paper", "auto"].map(survey),
  );
}
