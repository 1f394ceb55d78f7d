import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, configuration } from "./bundle";
import { libraryEntry, libraryTypes } from "./library";

/** Writes the library, its types and the command. The kernels must have been built. */
export async function writePackage(directory: string): Promise<void> {
  writeFileSync(new URL("../generated/library.js", import.meta.url), libraryEntry());
  for (const name of ["library", "command"] as const) await bundle(await configuration(name, { directory }));
  writeFileSync(join(directory, "parseval.d.ts"), libraryTypes());
  chmodSync(join(directory, "cli.js"), 0o755);
}
