import { show } from "../math/errors";

/** As many decimals as show two digits of the error. */
export function decimalsFor(error: number): number {
  return Math.max(0, 1 - Math.floor(Math.log10(error)));
}

/** An estimate to the precision that its error warrants. The error is rounded up, so that it never flatters. */
export function showEstimate(value: number, error: number): string {
  const decimals = decimalsFor(error);
  if (decimals > 10) return `${show(value, 10)} ± ${show(error, 2)}`;
  const roundedUp = Math.ceil(Number((error * 10 ** decimals).toPrecision(12))) / 10 ** decimals;
  return `${value.toFixed(decimals)} ± ${roundedUp.toFixed(decimals)}`;
}

export function showCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** A count in a few characters, for an axis. */
export function showCompact(count: number): string {
  return count.toLocaleString("en-US", { notation: "compact", maximumFractionDigits: 0 });
}

export function showPercent(fraction: number): string {
  return `${show(100 * fraction, 4)}%`;
}
