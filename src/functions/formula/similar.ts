import { quote } from "../../math/errors";
import { catalogue } from "../catalogue";

const MOST_SUGGESTIONS = 6;
const MOST_TYPOS = 2;

/** Levenshtein's distance. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + Number(a[i] !== b[j])));
    previous = row;
  }
  return previous[b.length];
}

/** The functions that a name may be a slip for: those nearest in spelling, or else those of its family. */
function similarIds(name: string): string[] {
  const typed = name.slice(0, 40).toUpperCase();
  const ids = catalogue.map(({ id }) => id);
  const distances = ids.map((id) => editDistance(typed, id));
  const least = Math.min(MOST_TYPOS, ...distances);
  const nearest = ids.filter((_, k) => distances[k] === least);
  return nearest.length > 0 ? nearest : ids.filter((id) => id.startsWith(typed.split(".")[0]));
}

export function unknownFunctionMessage(name: string): string {
  const similar = similarIds(name).slice(0, MOST_SUGGESTIONS);
  const list = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(similar);
  return `There is no function ${quote(name)}.${similar.length > 0 ? ` Did you mean ${list}?` : ""}`;
}
