import { squareMatrix } from "../math/matrix";
import { correlationMatrix, countAssets, forEachAsset } from "./assets";
import { brownianDynamics } from "./levy";
import { jointLaw } from "./mixture";
import { type Clock, type NormalMixture, modelFamily } from "./model";
import { CORRELATION, type PerAsset, type PerPair, VOLATILITY, perAsset, perPair } from "./parameter";

export function fixedClock(time: number): Clock {
  return { kind: "fixed", time, limit: Infinity, cumulant: (s) => s.times(time) };
}

export function covarianceOf(sigma: PerAsset, corr: PerPair | undefined, assets: number): number[][] {
  const [scales, correlation] = [forEachAsset(sigma, assets), correlationMatrix(corr, assets)];
  return squareMatrix(assets, (row, column) => scales[row] * scales[column] * correlation[row][column]);
}

export const bs = modelFamily({
  name: "BS",
  title: "Black-Scholes",
  parameters: {
    sigma: perAsset("Volatility", VOLATILITY, { typical: 0.2, search: [0.001, 5] }),
    corr: perPair("Correlation between the assets", CORRELATION),
  },
  vega: { parameters: ["sigma"], kind: "volatility" },
  dynamics({ sigma, corr }) {
    const assets = countAssets({ sigma, corr });
    if (assets !== undefined) correlationMatrix(corr, assets);
    const mixture = (count: number, expiry: number): NormalMixture => {
      const covariance = covarianceOf(sigma, corr, count);
      const drift = covariance.map((row, j) => (-row[j] * expiry) / 2);
      return { drift, skew: forEachAsset(0, count), covariance, clock: fixedClock(expiry) };
    };
    const { law, levy } = brownianDynamics(forEachAsset(sigma, 1)[0]);
    return { law, levy, assets, mixture, joint: (count, expiry) => jointLaw(mixture(count, expiry)) };
  },
});
