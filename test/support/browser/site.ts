import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildKernels } from "../../../src/build/kernels";
import { sourceDigest } from "../../../src/build/source-digest";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
const cache = join(root, ".cache");

/** The folder of the site as `npm run build` writes it. It is built only when the source has changed. */
export async function builtSite() {
  await buildKernels();
  const digest = sourceDigest();
  const name = `site-${digest}`;
  const site = join(cache, name);
  if (existsSync(site)) return site;
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(join(cache, "draft-"));
  try {
    // Installing has usually built it already.
    const stamp = join(root, "dist", ".source");
    if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest)
      cpSync(join(root, "dist"), draft, { recursive: true });
    else
      execFileSync(process.execPath, ["--import", "tsx", "src/build/write-site.ts", draft], {
        cwd: root,
        stdio: "pipe",
      });
    // Another test process may have been quicker.
    if (!existsSync(site)) renameSync(draft, site);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  for (const old of readdirSync(cache))
    if (old.startsWith("site-") && old !== name) rmSync(join(cache, old), { recursive: true, force: true });
  return site;
}
