import { tabulate } from "../../math/matrix";
import { HESTON, MARKET, addMarketAndModel } from "./inputs";
import { AMBER, BLUE, GREEN, PERCENT, PRICE, Sheet, WHOLE, columnIn, columnOf } from "./sheet";

export const YEARS = '0.00" y"';

export function hestonSheet(): Sheet {
  const sheet = new Sheet(
    "Heston",
    [15, 11, 3, 13, 11, 3, 9, 10, 10, 10, 3],
    "Heston: price, Greeks and smile",
    "Blue cells are inputs. A model is plain text, and one formula fills each table.",
  );
  addMarketAndModel(sheet, "HESTON", HESTON);

  sheet.heading("A20:B20", "Price");
  sheet.put("A21", columnOf(["call", "put"]));
  sheet.formula("B21", `=HESTON.CALL(${MARKET}, B14, B15, B16, B17, B18)`, { look: "result", format: PRICE });
  sheet.formula("B22", `=HESTON.PUT(${MARKET}, B14, B15, B16, B17, B18)`, { look: "result", format: PRICE });

  sheet.heading("D6:E6", "Greeks of the call");
  sheet.formula("D7", `=EUROCALL.GREEKS(B4, ${MARKET})`, { format: PRICE });

  sheet.heading("G6:J6", "Implied volatility by strike and expiry");
  sheet.header("G7", ["strike"]);
  sheet.input("H7", [[0.25, 1, 3]], YEARS);
  sheet.input("G8", columnOf(tabulate(15, (k) => 65 + 5 * k)), WHOLE);
  const smile = sheet.formula("H8", "=MODEL.SMILE(B4, B7, G8:G22, H7:J7, B10, B11)", { format: PERCENT });
  sheet.charts.push({
    title: "The smile flattens with expiry",
    at: "L6",
    size: [460, 340],
    x: { name: "strike", format: "0", range: [60, 140] },
    y: { name: "implied volatility", format: "0%" },
    series: [GREEN, BLUE, AMBER].map((colour, k) => ({
      name: `=${"HIJ"[k]}7`,
      x: "G8:G22",
      y: columnIn(smile, k),
      colour,
    })),
  });
  return sheet;
}
