import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const FILES = ["webpack.config.js", "manifest.xml", "package.json", "LICENSE", "docs/THIRD-PARTY-NOTICES.txt"];

/** Changes whenever something that goes into the site or the package does. */
export function sourceDigest(): string {
  const inside = (folder: string): string[] =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => !name.startsWith("generated"))
      .map((name) => join(folder, name));
  const digest = createHash("sha256");
  for (const name of [...FILES, ...inside("src"), ...inside("assets")].sort())
    if (statSync(join(root, name)).isFile()) digest.update(name).update(readFileSync(join(root, name)));
  return digest.digest("hex").slice(0, 16);
}
