/** Recomputes the papers' tables. `npm run papers -- dey` runs only the files whose names contain "dey". */
import { readdirSync } from "node:fs";

const folder = new URL(".", import.meta.url);
const wanted = process.argv[2] ?? "";
const papers = readdirSync(folder).filter((name) => name.endsWith(".paper.ts"));
const chosen = papers.filter((name) => name.includes(wanted)).sort();

if (chosen.length === 0) {
  console.error(`No paper matches "${wanted}". There are: ${papers.join(", ")}`);
  process.exitCode = 1;
}
for (const name of chosen) {
  const { default: printTables } = await import(new URL(name, folder).href);
  await printTables();
}
