import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateCustomFunctionsMetadata } from "custom-functions-metadata";
import { catalogue } from "../functions/catalogue";
import type { ArgumentInfo, WorksheetFunction } from "../functions/worksheet-function";

/** Every argument is a range, since Excel does not spread a range over a scalar parameter. */
function parameter({ name, optional, repeating }: ArgumentInfo): string {
  return `${name}${optional ? "?" : ""}: any[][]${repeating ? "[]" : ""}`;
}

/** A function as Microsoft's generator reads it. */
function declaration(target: WorksheetFunction, url: string): string {
  const { id, description, streams, quick } = target;
  const parameters = target.arguments.map(parameter);
  // office.js keeps a record of every cancelable call for good, so quick functions are not declared so.
  if (streams) parameters.push("invocation: CustomFunctions.StreamingInvocation<any[][]>");
  else if (!quick) parameters.push("invocation: CustomFunctions.CancelableInvocation");
  return [
    "/**",
    ` * ${description}`,
    ` * @customfunction ${id} ${id}`,
    ` * @helpurl ${url}help.html#${id}`,
    ...target.arguments.map(({ name, help }) => ` * @param ${name} ${help}`),
    " */",
    `function ${id.replaceAll(".", "_")}(${parameters.join(", ")}): ${streams ? "void" : "Promise<any[][]>"} {}`,
  ].join("\n");
}

/** The text of `functions.json` for a site at this address. */
export async function functionMetadata(url: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "parseval-"));
  try {
    const file = join(folder, "functions.ts");
    writeFileSync(file, catalogue.map((target) => declaration(target, url)).join("\n\n"));
    const { metadataJson, errors } = await generateCustomFunctionsMetadata(file);
    if (errors.length > 0) throw new Error(`Excel's metadata cannot be written:\n${errors.join("\n")}`);
    // Without this key, which the generator cannot write, one error in a range would fail the whole call.
    return JSON.stringify({ allowErrorForDataTypeAny: true, ...JSON.parse(metadataJson) });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
