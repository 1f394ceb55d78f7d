import { MONEY, PERCENT, SCIENTIFIC, Sheet, WHOLE } from "./sheet";

interface Benchmark {
  readonly id: string;
  readonly model: string;
  /** Spot, strike, expiry, rate and dividend. Several spots are a list in text. */
  readonly market: readonly [number | string, number, number, number, number];
  readonly dates?: number;
  /** With the digits that the paper prints. */
  readonly printed: string;
  readonly remark?: string;
}

const NIG = "NIG(alpha=15, beta=-5, delta=0.5)";
const CGMY = "CGMY(C=4, G=50, M=60, Y=0.7)";
const HALF_YEAR = [100, 100, 0.5, 0.05, 0.02] as const;
const YEAR = [100, 100, 1, 0.05, 0.02] as const;

function alike(assets: number): Benchmark["market"] {
  return [`[${Array(assets).fill(100).join(",")}]`, 100, 1, 0.1, 0.05];
}

const PAPERS: Record<string, readonly Benchmark[]> = {
  "Chen, Feng and Lin, Simulating Lévy processes from their characteristic functions and financial applications": [
    { id: "EUROPUT", model: NIG, market: HALF_YEAR, printed: "4.58980916" },
    { id: "EUROPUT", model: "KOU(sigma=0.1, lambda=3, p=0.3, eta1=40, eta2=12)", market: YEAR, printed: "5.98007999" },
    { id: "LOOKBACKPUT", model: NIG, market: YEAR, dates: 8, printed: "10.18611401" },
    { id: "ASIANCALL", model: CGMY, market: HALF_YEAR, dates: 6, printed: "4.00703627" },
    { id: "ASIANCALL", model: CGMY, market: HALF_YEAR, dates: 26, printed: "3.65349339" },
    { id: "GEOASIANCALL", model: CGMY, market: HALF_YEAR, dates: 6, printed: "3.91754467" },
    { id: "GEOASIANCALL", model: CGMY, market: HALF_YEAR, dates: 26, printed: "3.56206157" },
  ],
  "Dey and Juneja, Multidimensional Fourier inversion using importance sampling with application to option pricing": [
    {
      id: "EUROCALL",
      model: "HESTON(v0=0.16, kappa=1, theta=0.16, xi=2, rho=-0.8)",
      market: [1, 2, 10, 0, 0],
      printed: "0.0495212",
    },
  ],
  "Belomestny, Chen and Wang, on unbiased simulation from Fourier transforms": [
    { id: "EUROCALL", model: "CGMY(C=1, G=5, M=5, Y=0.5)", market: [100, 100, 1, 0.1, 0], printed: "19.8129" },
    {
      id: "EUROPUT",
      model: NIG,
      market: [100, 100, 0.5, 0.03, 0],
      printed: "4.5898",
      remark: "Printed for the market of row 6",
    },
  ],
  "Samet and Ben Hammouda, Quasi-Monte Carlo for efficient Fourier pricing of multi-asset options, Table 7.1": [
    { id: "BASKETPUT", model: "BS(sigma=0.2)", market: alike(4), printed: "1.8546", remark: "Printed as ± 0.006" },
    {
      id: "CALLONMIN",
      model: "VG(sigma=0.4, theta=-0.3, nu=0.001)",
      market: alike(8),
      printed: "0.01236",
      remark: "Printed as ± 0.0000165",
    },
    {
      id: "SPREADCALL",
      model: "NIG(alpha=15, beta=-3, delta=0.1)",
      market: ["[100,50]", 50, 1, 0.1, 0.05],
      printed: "4.5872",
      remark: "± 0.0162; its drift is not the martingale one",
    },
    {
      id: "PUTONMAX",
      model: "GH(alpha=10, beta=-3, delta=0.1, lambda=-1)",
      market: alike(6),
      printed: "0.12506",
      remark: "± 0.0356; these inputs do not give it",
    },
  ],
};

function addBenchmark(sheet: Sheet, row: number, { id, model, market, dates, printed, remark }: Benchmark): void {
  sheet.put(`A${row}`, [[id]]);
  sheet.put(`B${row}`, [[model]], { look: "input" });
  sheet.input(
    `C${row}`,
    [[...market, dates ?? ""]],
    (_, column) => [MONEY, MONEY, MONEY, PERCENT, PERCENT, WHOLE][column],
  );
  const cells = [...(dates ? "BCDEFGH" : "BCDEFG")].map((column) => column + row);
  const format = `0.${printed.split(".")[1].replace(/\d/g, "0")}`;
  // A price of several assets is sampled, and its default tolerance is wider than the digits shown.
  if (typeof market[0] === "string") cells.push(...(id === "BASKETPUT" ? [""] : []), '"tol=1e-5, abstol=1e-6"');
  sheet.formula(`I${row}`, `=${id}.PRICE(${cells.join(", ")})`, { look: "result", format });
  sheet.put(`J${row}`, [[Number(printed)]], { format });
  sheet.formula(`K${row}`, `=I${row}-J${row}`, { format: SCIENTIFIC });
  if (remark) sheet.note(`L${row}`, `  ${remark}`);
}

export function papersSheet(): Sheet {
  const sheet = new Sheet(
    "Papers",
    [16, 48, 32, 8, 7, 8, 9, 6, 13, 13, 11, 39],
    "The papers' benchmarks",
    "Each price is computed here with the payoff's .PRICE function, beside the figure that the paper prints.",
  );
  const names = [
    "payoff",
    "model",
    "spot",
    "strike",
    "expiry",
    "rate",
    "dividend",
    "dates",
    "Parseval",
    "printed",
    "difference",
    "",
  ];
  sheet.header("A4", names, 2);
  let row = 5;
  for (const [paper, benchmarks] of Object.entries(PAPERS)) {
    sheet.heading(`A${row}:L${row}`, paper);
    for (const benchmark of benchmarks) addBenchmark(sheet, ++row, benchmark);
    row += 2;
  }
  return sheet;
}
