import { evaluateNow } from "../../src/functions/evaluate";
import { digits, printFigures, printNote, printPaper, printTable } from "./table";
import { referenceCases } from "../support/reference";

const references = new Map(referenceCases("european").map(({ id, value }) => [id, value]));
const column = (id, ...args) => evaluateNow(id, args).flat() as number[];
const first = (id, ...args) => column(id, ...args)[0];

function normalDensityTable() {
  // With a volatility of 1 and a rate of 75% for two years at half the variance, the log price is normal(1, 1).
  const points = Array.from({ length: 121 }, (_, i) => -5 + 0.1 * i);
  const market = [1, points.map(Math.exp), 2, 0.75, 0];
  const row = (tol) => {
    const options = `method=fft, tol=0, abstol=${tol}`;
    const densities = column("MODEL.PDF", `BS(sigma=${Math.SQRT1_2})`, ...market, options).map(
      (density, i) => density * Math.exp(points[i]),
    );
    const exact = points.map((x) => Math.exp(-((x - 1) ** 2) / 2) / Math.sqrt(2 * Math.PI));
    const squares = densities.reduce((sum, density, i) => sum + (density - exact[i]) ** 2, 0);
    return [`abstol=${tol}`, digits(squares, 2), (0.1 * densities.reduce((a, b) => a + b)).toFixed(6)];
  };
  printTable(
    "The normal(1, 1) density by FFT",
    ["Grid", "Sum of squared errors", "Total mass"],
    [
      ["published, 256 points", "7.8e-4", "9.9922"],
      ["published, 4,096 points", "5.7e-7", "1.000"],
      row(1e-4),
      row(1e-9),
    ],
  );
}

function carrMadanTable() {
  const strikes = [0.01, 0.3, 0.5, 1, 1.5, 2];
  const published = ["9e-6", "8e-6", "2e-6", "1e-5", "-4e-5", "3e-5"];
  const errors = (id, options) =>
    column(id, "BS(sigma=0.3)", 1, strikes, 1, 0.06, 0, options).map((price, i) =>
      (price - references.get(`notes-bs-${strikes[i]}`)).toExponential(0),
    );
  printTable(
    "Errors of Black-Scholes calls (sigma 0.3, rate 6%, one year, spot 1)",
    ["Strike", ...strikes.map(String)],
    [
      ["Carr-Madan, published", ...published],
      ["Carr-Madan", ...errors("EUROCALL.FFT", null)],
      ["COS", ...errors("EUROCALL.PRICE", "method=cos")],
      ["Gil-Pelaez", ...errors("EUROCALL.PRICE", "method=hilbert")],
    ],
  );
  printNote("The published errors come from a spline through a coarse grid of strikes.");
}

export default function printTables() {
  printPaper("Lecture notes", "Fourier methods for option pricing");
  normalDensityTable();
  carrMadanTable();
  const hybrid = "BSHW(sigma=0.3, lambda=1, theta=0.1, eta=0.1, rho=-0.6)";
  const heston = "HESTON(v0=0.1, kappa=0.2, theta=0.3, xi=0.1, rho=-0.8)";
  printFigures("Calls by Carr-Madan", [
    ...[0.51, 1, 1.51].map((strike) => ({
      label: `Black-Scholes-Hull-White, strike ${strike}`,
      published: strike === 1 ? "0.12577" : undefined,
      corrected: digits(references.get(`notes-bshw-${strike}`), 10),
      computed: first("EUROCALL.FFT", hybrid, 1, strike, 0.5, 0.2, 0),
    })),
    ...[0.5, 1, 2].map((strike) => ({
      label: `Heston, strike ${strike}`,
      corrected: digits(references.get(`notes-heston-${strike}`), 10),
      computed: first("EUROCALL.FFT", heston, 1, strike, 2, 0.05, 0),
    })),
  ]);
  printNote("0.12577 is what the notes' formula (9) gives: both of its A-terms are wrong.");
}
