import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, configuration } from "./bundle";
import { helpPage } from "./help-page";
import { LOCAL_URL, manifestFor } from "./manifest";
import { functionMetadata } from "./metadata";
import { sampleWorkbooks } from "./workbook";

export interface SiteOptions {
  /** An absolute path. */
  readonly directory: string;
  /** Where it will be served, with a closing slash. */
  readonly url?: string;
  readonly namespace?: string;
}

const root = new URL("../../", import.meta.url);

/** Writes the whole static site. The kernels must have been built. */
export async function writeSite(options: SiteOptions): Promise<void> {
  const { directory, url = LOCAL_URL, namespace } = options;
  const write = (name: string, contents: string | Uint8Array): void => writeFileSync(join(directory, name), contents);
  await bundle(await configuration("site", options));
  cpSync(new URL("assets", root), join(directory, "assets"), { recursive: true });
  cpSync(new URL("LICENSE", root), join(directory, "LICENSE.txt"));
  cpSync(new URL("docs/THIRD-PARTY-NOTICES.txt", root), join(directory, "THIRD-PARTY-NOTICES.txt"));
  write("help.html", helpPage(namespace));
  write("manifest.xml", manifestFor(readFileSync(new URL("manifest.xml", root), "utf8"), url, namespace));
  write("functions.json", await functionMetadata(url));
  for (const [name, contents] of sampleWorkbooks(namespace)) write(name, contents);
}
