import { promisify } from "node:util";
import webpack, { type Configuration, type Stats } from "webpack";

/** One of the configurations that `webpack.config.js` exports. */
export async function configuration(name: "site" | "library" | "command", options: object): Promise<Configuration> {
  return (await import(new URL("../../webpack.config.js", import.meta.url).href))[name](options);
}

export async function bundle(settings: Configuration): Promise<Stats> {
  const stats = (await promisify<Configuration, Stats | undefined>(webpack)(settings))!;
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString("errors-warnings"));
  return stats;
}
