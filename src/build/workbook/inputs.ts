import { MONEY, PERCENT, PRICE, type Sheet } from "./sheet";

export const HESTON = { v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 };
/** The market's five cells, as arguments. */
export const MARKET = "B7, B8, B9, B10, B11";

/** The market in A6:B11, a model's parameters below it, and the model's text in B4. */
export function addMarketAndModel(sheet: Sheet, family: string, parameters: Record<string, number>): void {
  sheet.heading("A6:B6", "Market");
  sheet.labelled("A7", [
    ["spot", 100, MONEY],
    ["strike", 100, MONEY],
    ["expiry (years)", 1, MONEY],
    ["rate", 0.05, PERCENT],
    ["dividend", 0.02, PERCENT],
  ]);
  const entries = Object.entries(parameters);
  sheet.heading("A13:B13", `${family} parameters`);
  sheet.labelled(
    "A14",
    entries.map(([name, value]) => [name, value, PRICE]),
  );
  sheet.put("A4", [["model"]]);
  sheet.formula("B4", `=${family}.MODEL(${entries.map((_, k) => `B${14 + k}`).join(", ")})`);
}
