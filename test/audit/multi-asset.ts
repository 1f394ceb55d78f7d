/** Prints the table of errors in docs/multi-asset.md. */
import { evaluateNow } from "../../src/functions/evaluate";
import { printTable } from "../papers/table";
import { withOptions } from "../support/multi-asset";
import { referenceCases } from "../support/reference";

const cases = referenceCases("multi-asset");
const SIZES = [
  [2, 2],
  [3, 3],
  [4, 5],
  [6, 10],
  [11, 30],
];
const PAPERS_PAYOFFS = /^(BASKETPUT|SPREADCALL|CALLONMIN|PUTONMAX|CONPUT)/;

function rowOf({ call }, method, options) {
  const [id, ...args] = withOptions(call, method, options);
  return evaluateNow(id, args as never)[0] as [number, number, number, string];
}

function spreadOf(errors: number[]) {
  const sorted = [...errors].sort((a, b) => a - b);
  return [sorted[sorted.length >> 1], sorted[sorted.length - 1]].map((error) => error.toExponential(0)).join(", ");
}

const rows = [true, false].flatMap((isBasket) =>
  SIZES.map(([fewest, most]) => {
    const group = cases.filter(
      ({ call }) => /^(BASKET|SPREAD)/.test(call[0]) === isBasket && call[2].length >= fewest && call[2].length <= most,
    );
    const priced = group.filter(({ call, value }) => !call[0].startsWith("JOINT") && value > 0.01);
    const transformed = group.filter(({ call }) => PAPERS_PAYOFFS.test(call[0]));
    const fourier = transformed.flatMap((one) => {
      const [estimate, error, , status] = rowOf(one, "RQMC", "method=fourier, tol=0, samples=30720");
      return typeof estimate === "number" && !status.startsWith("unreliable") ? [error / one.value] : [];
    });
    return [
      isBasket ? "baskets, spreads" : "the others",
      `${fewest} to ${most}`,
      group.length,
      spreadOf(priced.map((one) => Math.abs(rowOf(one, "PRICE", null)[0] / one.value - 1))),
      spreadOf(group.map((one) => rowOf(one, "RQMC", "tol=0, samples=30720")[1] / one.value)),
      `${spreadOf(fourier)} (${fourier.length} of ${transformed.length})`,
    ];
  }),
);
printTable("Relative errors: median, worst", ["payoffs", "assets", "cases", ".PRICE", "conditional", "fourier"], rows);
