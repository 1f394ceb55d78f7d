import { readFileSync } from "node:fs";

/** The made-up chains are Black's prices on this smile, rounded to a tick. */
export const smile = (k) => 0.2 - 0.3 * k + 0.5 * k * k;

export const chainText = (name) => readFileSync(new URL(`../fixtures/chains/${name}.csv`, import.meta.url), "utf8");

/** The file's cells as text. */
export const chainFields = (name) =>
  chainText(name)
    .split("\n")
    .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((field) => field.replaceAll('"', "")));

/** The file as Excel holds it after opening. */
export const chainCells = (name) =>
  chainFields(name).map((row) =>
    row.map((text) => (text === "" ? null : /^-?\d[\d,.]*$/.test(text) ? Number(text.replaceAll(",", "")) : text)),
  );
