import erfc from "@stdlib/math-base-special-erfc";
import { normalQuantile } from "../kernels/lanes/normal-quantile";

export { normalQuantile };

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

export function normalCdf(x: number): number {
  return 0.5 * erfc(-x * Math.SQRT1_2);
}
