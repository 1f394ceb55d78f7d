import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { logErrorMessage } from "office-addin-cli";
import { checkNamespace, siteUrl } from "./manifest";
import { writeSite } from "./site";

const USAGE = "Usage: npm run deploy -- https://example.com/parseval/ [--namespace NAME] [--out FOLDER]";

/** Files are overwritten and never deleted, and only in a folder that is empty or holds an earlier deployment. */
function checkFolder(directory: string): void {
  if (!existsSync(directory) || readdirSync(directory).every((name) => name.startsWith("."))) return;
  const metadata = join(directory, "functions.json");
  if (existsSync(metadata) && readFileSync(metadata, "utf8").includes("PARSEVAL.INFO")) return;
  throw new Error(`${directory} holds other files. Name an empty folder with --out.`);
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { namespace: { type: "string" }, out: { type: "string" } },
  });
  if (positionals.length !== 1) throw new Error(USAGE);
  const url = siteUrl(positionals[0]);
  const namespace = values.namespace === undefined ? undefined : checkNamespace(values.namespace);
  // npm runs scripts in the package's folder, wherever the command was typed.
  const directory = values.out ? resolve(process.env.INIT_CWD ?? ".", values.out) : resolve("site");
  checkFolder(directory);
  await writeSite({ directory, url, namespace });
  console.log(`Wrote the site to ${directory}`);
  console.log(`Copy its contents to ${url} and give Excel ${url}manifest.xml`);
} catch (failure) {
  logErrorMessage(failure);
  process.exitCode = 1;
}
