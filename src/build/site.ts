import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import webpack, { type Configuration, type Stats } from "webpack";
import { LOCAL_URL, manifestFor } from "./manifest";
import { functionMetadata } from "./metadata";

export interface SiteOptions {
  /** An absolute path. */
  readonly directory: string;
  /** Where it will be served, with a closing slash. */
  readonly url?: string;
  readonly namespace?: string;
}

const root = new URL("../../", import.meta.url);

async function bundle(options: SiteOptions): Promise<void> {
  const { site } = await import(new URL("webpack.config.js", root).href);
  const stats = await promisify<Configuration, Stats | undefined>(webpack)(site(options));
  if (stats?.hasErrors() || stats?.hasWarnings()) throw new Error(stats.toString("errors-warnings"));
}

/** Writes the whole static site. The kernels must have been built. */
export async function writeSite(options: SiteOptions): Promise<void> {
  const { directory, url = LOCAL_URL, namespace } = options;
  const write = (name: string, contents: string | Uint8Array): void => writeFileSync(join(directory, name), contents);
  await bundle(options);
  cpSync(new URL("assets", root), join(directory, "assets"), { recursive: true });
  write("manifest.xml", manifestFor(readFileSync(new URL("manifest.xml", root), "utf8"), url, namespace));
  write("functions.json", await functionMetadata(url));
}
