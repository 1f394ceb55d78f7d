import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildKernels } from "../../../src/build/kernels";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
const cache = join(root, ".cache");

function sourceDigest() {
  const inside = (folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));
  const names = ["webpack.config.js", "manifest.xml", "package.json", ...inside("src"), ...inside("assets")];
  const digest = createHash("sha256");
  for (const name of names.sort())
    if (statSync(join(root, name)).isFile()) digest.update(name).update(readFileSync(join(root, name)));
  return digest.digest("hex").slice(0, 16);
}

/** The folder of the site as `npm run build` writes it. It is built only when the source has changed. */
export async function builtSite() {
  await buildKernels();
  const name = `site-${sourceDigest()}`;
  const site = join(cache, name);
  if (existsSync(site)) return site;
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(join(cache, "draft-"));
  try {
    execFileSync(process.execPath, ["--import", "tsx", "src/build/write-site.ts", draft], { cwd: root, stdio: "pipe" });
    // Another test process may have been quicker.
    if (!existsSync(site)) renameSync(draft, site);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  for (const old of readdirSync(cache))
    if (old.startsWith("site-") && old !== name) rmSync(join(cache, old), { recursive: true, force: true });
  return site;
}
