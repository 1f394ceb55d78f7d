import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import webpack, { type Configuration, type Stats } from "webpack";
import { libraryEntry, libraryTypes } from "./library";

const root = fileURLToPath(new URL("../..", import.meta.url));
const LIBRARY_ENTRY = join(root, "src/generated/library.js");

function bundleOf(entry: string, path: string, filename: string): Configuration {
  return {
    mode: "production",
    context: root,
    entry,
    output: { path, filename, module: true, chunkFormat: "module", library: { type: "module" } },
    resolve: { extensions: [".ts", ".js"] },
    module: {
      rules: [{ test: /\.ts$/, loader: "ts-loader", options: { transpileOnly: true } }],
      // These are the paths of the installed package, to be found when it runs.
      parser: { javascript: { url: false, importMeta: false } },
    },
    // The notices file has the licences, and a stack trace in a bug report should be readable.
    optimization: { minimize: false },
    performance: false,
  };
}

async function compile(configuration: Configuration): Promise<Stats> {
  const compiler = webpack(configuration);
  const stats = (await promisify(compiler.run.bind(compiler))())!;
  await promisify(compiler.close.bind(compiler))();
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  return stats;
}

/** Writes the library, its types and the command, each whole in one file, so that the package needs no other. */
export async function buildPackage(folder = join(root, "lib")): Promise<Stats[]> {
  mkdirSync(folder, { recursive: true });
  writeFileSync(LIBRARY_ENTRY, libraryEntry());
  writeFileSync(join(folder, "parseval.d.ts"), libraryTypes());
  const library = await compile({ ...bundleOf(LIBRARY_ENTRY, folder, "parseval.js"), target: ["web", "es2022"] });
  const command = await compile({
    ...bundleOf(join(root, "src/cli/main.ts"), folder, "cli.js"),
    target: "node20.19",
    plugins: [new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true })],
  });
  chmodSync(join(folder, "cli.js"), 0o755);
  return [library, command];
}
