import { tabulate } from "../../math/matrix";
import { FINE, GENERAL, GREEN, GREY, MONEY, PERCENT, Sheet, WHOLE, columnIn, columnOf } from "./sheet";

const ASSETS = ["A", "B", "C", "D"];
const TERMS = "B4, B8:B11, B14, B15, B16, C8:C11, D8:D11";

function streamFormat(_: number, column: number): string {
  return [FINE, FINE, WHOLE, GENERAL][column];
}

function addInputs(sheet: Sheet): void {
  sheet.heading("A6:F6", "Assets");
  sheet.header("A7", ["asset", "spot", "dividend", "weight", "sigma", "theta"], 1);
  sheet.put("A8", columnOf(ASSETS));
  const assets = [
    [100, 0.02, 0.25, 0.2, -0.1],
    [95, 0.01, 0.25, 0.25, -0.15],
    [105, 0.03, 0.25, 0.3, -0.2],
    [100, 0, 0.25, 0.22, -0.12],
  ];
  sheet.input("B8", assets, (_, column) => [MONEY, PERCENT, PERCENT, PERCENT, MONEY][column]);

  sheet.heading("A13:B13", "Terms");
  sheet.labelled("A14", [
    ["strike", 100, MONEY],
    ["expiry (years)", 1, MONEY],
    ["rate", 0.05, PERCENT],
    ["nu", 0.2, MONEY],
    ["correlation", 0.4, MONEY],
  ]);
  sheet.heading("D13:E13", "Options");
  sheet.labelled("D14", [
    ["tol", 0, GENERAL],
    ["samples", 2 ** 20, WHOLE],
    ["seed", 1, GENERAL],
    ["output", "history", GENERAL],
  ]);
  sheet.put("A4", [["model"]]);
  sheet.formula("B4", "=VG.MODEL(E8:E11, F8:F11, B17, B18)");
}

export function basketSheet(): Sheet {
  const sheet = new Sheet(
    "Basket",
    [14, ...tabulate(6, () => 12), 3],
    "A put on a basket of four variance gamma assets",
    "The estimate streams in while you work. Its error is a 95% half-width, and the pane's Live tab can stop it.",
  );
  addInputs(sheet);
  const columns = ["estimate", "error", "samples", "status"];

  sheet.heading("A20:D20", "Price, to the default tolerance");
  sheet.header("A21", columns);
  sheet.formula("A22", `=BASKETPUT.RQMC(${TERMS})`, { look: "result", format: streamFormat, isRight: true });

  sheet.heading("A24:G24", "Each refinement, with the options above");
  sheet.header("A25", [...columns, "log2 samples", "lower", "upper"]);
  const history = sheet.formula("A26", `=BASKETPUT.RQMC(${TERMS}, D14:E17)`, { format: streamFormat, isRight: true });
  const x = sheet.formula("E26", "=LN(INDEX(A26#, 0, 3))/LN(2)", { format: WHOLE });
  const lower = sheet.formula("F26", "=INDEX(A26#, 0, 1)-INDEX(A26#, 0, 2)", { format: FINE });
  const upper = sheet.formula("G26", "=INDEX(A26#, 0, 1)+INDEX(A26#, 0, 2)", { format: FINE });
  sheet.charts.push({
    title: "The estimate and its 95% band",
    at: "I6",
    size: [500, 340],
    x: { name: "samples", format: '"2^"0', range: [10, 20] },
    y: { name: "price", format: "0.000" },
    series: [
      { name: "estimate", x, y: columnIn(history, 0), colour: GREEN },
      { name: "lower", x, y: lower, colour: GREY, look: "dashed" },
      { name: "upper", x, y: upper, colour: GREY, look: "dashed" },
    ],
  });
  return sheet;
}
