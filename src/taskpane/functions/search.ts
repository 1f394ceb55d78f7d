import type { WorksheetFunction } from "../../functions/worksheet-function";

/** What traders call things that the catalogue names otherwise. */
const SYNONYMS = new Map([
  ["american", "bermudan"],
  ["average", "asian"],
  ["best", "onmax"],
  ["binary", "digital"],
  ["carlo", "rqmc"],
  ["delta", "greeks"],
  ["density", "pdf"],
  ["fit", "calibrate"],
  ["gamma", "greeks"],
  ["gbm", "bs"],
  ["goal", "solve"],
  ["iv", "impliedvol"],
  ["knock", "barrier"],
  ["ladder", "table"],
  ["monte", "rqmc"],
  ["seek", "solve"],
  ["skew", "smile"],
  ["theta", "greeks"],
  ["vanilla", "euro"],
  ["vega", "greeks"],
  ["worst", "onmin"],
]);

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** How well one word fits a function: its name counts most, then its description, then its arguments. */
function fit(word: string, entry: WorksheetFunction): number {
  const parts = wordsOf(entry.id);
  const synonym = SYNONYMS.get(word);
  const begins = (other: string): boolean => other.startsWith(word);
  if (parts.includes(word)) return 8;
  if (parts.some(begins)) return 6;
  if (word.length > 2 && parts.join("").includes(word)) return 5;
  if (synonym && parts.some((part) => part.includes(synonym))) return 3;
  if (wordsOf(`${entry.description} ${entry.category}`).some(begins)) return 2;
  return entry.arguments.some(({ name }) => begins(name.toLowerCase())) ? 1 : 0;
}

/** Someone who types a model's name wants its price before its text. */
function writesModel({ id }: WorksheetFunction): number {
  return Number(id.endsWith(".MODEL"));
}

/** The functions that fit every word of the query, best first. */
export function search(entries: readonly WorksheetFunction[], query: string): WorksheetFunction[] {
  const words = wordsOf(query).filter((word) => word !== "of");
  const scored = entries.map((entry) => {
    const fits = words.map((word) => fit(word, entry));
    return { entry, score: fits.includes(0) ? 0 : fits.reduce((sum, one) => sum + one, 0) };
  });
  return scored
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || writesModel(a.entry) - writesModel(b.entry))
    .map(({ entry }) => entry);
}
