import { HESTON, MARKET, addMarketAndModel } from "./inputs";
import { MONEY, PERCENT, PRICE, Sheet, columnOf } from "./sheet";

const MOVE = "+0%;-0%;0%";

export function ladderSheet(): Sheet {
  const sheet = new Sheet(
    "Ladder",
    [15, 11, 3, 10, 10, 3, 14, 10, 10, 10, 10, 10],
    "Sensitivity ladder and goal seek",
    "Excel's Data Table and Goal Seek do not work with an add-in's functions. OPTION.TABLE and OPTION.SOLVE take their place.",
  );
  addMarketAndModel(sheet, "HESTON", HESTON);

  sheet.heading("D6:E6", "Scenarios");
  sheet.header("D7", ["spot%", "v0"]);
  sheet.input("D8", columnOf([-0.2, -0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15, 0.2]), MOVE);
  sheet.input("E8", columnOf([0.01, 0.0225, 0.04, 0.0625, 0.09]), PRICE);

  sheet.heading("G6:L6", "Call price by move in the spot and variance today");
  sheet.formula("G7", `=OPTION.TABLE("EUROCALL.PRICE", D7, D8:D16, E7, E8:E12, B4, ${MARKET})`, {
    look: (row, column) => (row === 0 || column === 0 ? "header" : "plain"),
    format: (_, column) => (column === 0 ? MOVE : PRICE),
    isRight: true,
  });

  sheet.heading("G18:H18", "Goal seek");
  sheet.labelled("G19", [["target price", 5, MONEY]]);
  sheet.put("G20", columnOf(["at the strike", "or at the spot", "or at the yield"]));
  ["strike", "spot", "dividend"].forEach((input, k) =>
    sheet.formula(`H${20 + k}`, `=OPTION.SOLVE("EUROCALL.PRICE", "${input}", H19, B4, ${MARKET})`, {
      look: "result",
      format: input === "dividend" ? PERCENT : MONEY,
    }),
  );
  return sheet;
}
