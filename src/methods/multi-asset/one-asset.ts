/** With one asset every payoff is a sum of European claims, which any model can price. */
import type { Scenario } from "../../models/scenario";
import { type Market, terminal } from "../../models/terminal";
import type { MultiAssetPayoff } from "../../payoffs/multi-asset";
import type { Claim } from "../european/claim";
import { claimPrices } from "../european/european";
import { type Greek, europeanGreeks } from "../european/greeks";
import type { Approximation } from "../tolerance";

const RELATIVE = 1e-11;
const CALL: Claim = { kind: "option", side: "call" };
const CASH_CALL: Claim = { kind: "cash", side: "call" };
const CASH_PUT: Claim = { kind: "cash", side: "put" };

type Holding = readonly [weight: number, claim: Claim, strike: number];

function holdingsOf(payoff: MultiAssetPayoff, strike: number): Holding[] {
  switch (payoff.kind) {
    case "rainbow":
      return [[1, { kind: "option", side: payoff.side }, strike]];
    case "cashPut":
      return [[1, CASH_PUT, strike]];
    case "jointCdf":
      return [[1, CASH_PUT, payoff.levels[0]]];
    case "basket": {
      const [weight] = payoff.weights;
      const side = weight > 0 === (payoff.side === "call") ? "call" : "put";
      const option: Holding = [Math.abs(weight), { kind: "option", side }, Math.max(0, strike / weight)];
      return side === "call" && strike / weight < 0 ? [option, [Math.abs(strike), CASH_CALL, 0]] : [option];
    }
    case "conditionalCall": {
      const [lower, upper] = [Math.max(payoff.lower[0], strike), payoff.upper[0]];
      const above = (level: number, sign: number): Holding[] => [
        [sign, CALL, level],
        [sign * (level - strike), CASH_CALL, level],
      ];
      return lower < upper ? [...above(lower, 1), ...(upper < Infinity ? above(upper, -1) : [])] : [[0, CALL, 0]];
    }
  }
}

function weighted(holdings: readonly Holding[], parts: readonly Approximation[]): Approximation {
  return {
    value: parts.reduce((sum, { value }, k) => sum + holdings[k][0] * value, 0),
    error: parts.reduce((sum, { error }, k) => sum + Math.abs(holdings[k][0]) * error, 0),
  };
}

function marketOf({ spots, dividends, expiry, rate }: Scenario): Market {
  return { spot: spots[0], dividend: dividends[0], expiry, rate };
}

export function oneAssetPrice(scenario: Scenario, payoff: MultiAssetPayoff, strike: number): Approximation {
  const end = terminal(scenario.model, marketOf(scenario));
  const holdings = holdingsOf(payoff, strike);
  const { value, error } = weighted(
    holdings,
    holdings.map(([, claim, level]) => claimPrices(end, claim, [level], RELATIVE)[0]),
  );
  const scale = payoff.kind === "jointCdf" ? 1 / end.discount : 1;
  return { value: scale * value, error: scale * error };
}

export function oneAssetGreeks(scenario: Scenario, payoff: MultiAssetPayoff, strike: number): Greek[] {
  const holdings = holdingsOf(payoff, strike);
  const tables = holdings.map(([, claim, level]) => europeanGreeks(scenario.model, marketOf(scenario), claim, level));
  return tables[0].map(({ name, unit }, row) => ({
    name,
    unit: Math.abs(holdings[0][0]) * unit,
    compute: () =>
      weighted(
        holdings,
        tables.map((table) => table[row].compute()),
      ),
  }));
}
