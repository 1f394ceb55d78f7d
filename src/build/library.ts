import { readFileSync } from "node:fs";
import { catalogue } from "../functions/catalogue";
import { argumentHelp, familiesOf } from "../functions/signature";
import type { ArgumentInfo, WorksheetFunction } from "../functions/worksheet-function";

const RESERVED = new Set(["function", "arguments"]);

/** The library's entry point, which exports each family by name and nothing else. */
export function libraryEntry(): string {
  const exports = [...familiesOf(catalogue).keys()].map((name) => `export const ${name} = family("${name}");\n`);
  return `import { family } from "../library/family.ts";\n\n${exports.join("")}`;
}

function identifier({ name }: ArgumentInfo): string {
  const plain = name.replace(/\W/g, "_");
  return RESERVED.has(plain) ? `${plain}_` : plain;
}

function comment(text: string): string {
  return `/** ${text.replaceAll("*/", "* /")} */`;
}

function optionsType(keys: NonNullable<ArgumentInfo["keys"]>): string {
  const members = Object.entries(keys).map(([key, { help, words }]) => {
    return `    ${comment(help)} ${key}?: ${words?.map((word) => JSON.stringify(word)).join(" | ") ?? "OptionValue"};\n`;
  });
  return `{\n${members.join("")}  }`;
}

function parameter(argument: ArgumentInfo, withRanges: boolean): string {
  const { optional, repeating, broadcasts, keys } = argument;
  if (repeating) return `...${identifier(argument)}: (Value | Range | Record<string, OptionValue | undefined>)[]`;
  const type = broadcasts && !withRanges ? "Value" : `Value | Range${keys ? ` | ${optionsType(keys)}` : ""}`;
  return `${identifier(argument)}${optional ? "?" : ""}: ${type}`;
}

function overloads(entry: WorksheetFunction): string {
  const { id, description, arguments: declared, perCase, streams } = entry;
  const tags = declared.map((argument) => `\n   * @param ${identifier(argument)} ${argumentHelp(argument)}`);
  const overload = (withRanges: boolean, result: string): string => {
    const parameters = declared.map((argument) => parameter(argument, withRanges));
    return `  ${comment(description + tags.join(""))}\n  ${id.split(".")[1]}(${parameters.join(", ")}): ${result};\n`;
  };
  if (streams) return overload(true, "Stream");
  return (perCase ? overload(false, perCase) : "") + overload(true, "Table");
}

/** The library's declarations: the shared types, then each function with its help. */
export function libraryTypes(): string {
  const shared = readFileSync(new URL("../library/types.ts", import.meta.url), "utf8");
  const families = [...familiesOf(catalogue)].map(
    ([name, members]) => `export declare const ${name}: {\n${members.map(overloads).join("")}};\n`,
  );
  return [shared, ...families].join("\n");
}
