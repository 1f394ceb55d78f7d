import { readFileSync } from "node:fs";

/** The cases in a file of `test/reference`. */
export function referenceCases(name) {
  const text = readFileSync(new URL(`../reference/${name}.jsonl`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}
