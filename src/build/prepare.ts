import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildKernels } from "./kernels";
import { sourceDigest } from "./source-digest";

/** npm prepares on installing, on packing, and at every `npx parseval` in a clone, so work that is done is not redone. */
async function refresh(folder: string, write: (directory: string) => Promise<void>): Promise<void> {
  const directory = fileURLToPath(new URL(`../../${folder}`, import.meta.url));
  const [stamp, digest] = [join(directory, ".source"), sourceDigest()];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(directory, { recursive: true, force: true });
  await write(directory);
  writeFileSync(stamp, digest);
}

// The writers read the catalogue, which cannot be loaded before the kernels exist.
await buildKernels();
await refresh("lib", async (directory) => (await import("./package")).writePackage(directory));
// Evaluating a formula needs no site.
if (process.env.npm_command !== "exec")
  await refresh("dist", async (directory) => (await import("./site")).writeSite({ directory }));
