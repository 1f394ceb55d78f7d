import { MARKET, addMarketAndModel } from "./inputs";
import { GENERAL, MONEY, PRICE, Sheet, WHOLE } from "./sheet";

/** Each contract's name, its payoff, and its arguments after the model. */
const CONTRACTS = [
  ["European call", "EUROCALL", MARKET],
  ["European put", "EUROPUT", MARKET],
  ["Digital call", "DIGITALCALL", MARKET],
  ["Asian call", "ASIANCALL", `${MARKET}, B19, , `],
  ["Geometric Asian call", "GEOASIANCALL", `${MARKET}, B19, , `],
  ["Down-and-out call", "BARRIERCALL", `${MARKET}, B20, 0, B19, "out", `],
  ["Down-and-in put", "BARRIERPUT", `${MARKET}, B20, 0, B19, "in", `],
  ["Double knock-out call", "BARRIERCALL", `${MARKET}, B20, B21, B19, "out", `],
  ["Lookback put", "LOOKBACKPUT", "B7, B7, B9, B10, B11, B19"],
  ["Bermudan put", "BERMUDANPUT", `${MARKET}, B19`],
];

export function exoticsSheet(): Sheet {
  const sheet = new Sheet(
    "Exotics",
    [15, 11, 3, 22, 21, 10, 3, 10, 10, 11, 11],
    "Exotics under the normal inverse Gaussian model",
    "Each is priced by transform, and again by simulation as a check. The two should agree to within about the error.",
  );
  addMarketAndModel(sheet, "NIG", { alpha: 15, beta: -5, delta: 0.5 });
  sheet.heading("A18:B18", "Terms");
  sheet.labelled("A19", [
    ["dates", 12, WHOLE],
    ["lower barrier", 80, MONEY],
    ["upper barrier", 130, MONEY],
    ["simulation", "tol=2e-3", GENERAL],
  ]);

  sheet.heading("D6:F6", "By transform");
  sheet.header("D7", ["contract", "function", "price"], 2);
  sheet.heading("H6:K6", "By simulation, with .RQMC");
  sheet.header("H7", ["estimate", "error", "samples", "status"]);
  CONTRACTS.forEach(([name, payoff, terms], k) => {
    const row = 8 + k;
    sheet.put(`D${row}`, [[name, `${payoff}.PRICE`]], { look: (_, column) => (column === 0 ? "plain" : "note") });
    sheet.formula(`F${row}`, `=${payoff}.PRICE(B4, ${terms.replace(/[, ]+$/, "")})`, { look: "result", format: PRICE });
    if (payoff === "BERMUDANPUT") return;
    sheet.formula(`H${row}`, `=${payoff}.RQMC(B4, ${terms}, B22)`, {
      format: (_, column) => [PRICE, PRICE, WHOLE, GENERAL][column],
      isRight: true,
    });
  });
  return sheet;
}
