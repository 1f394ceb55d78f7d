import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const source = fileURLToPath(new URL("quantlib.cpp", import.meta.url));
const folder = fileURLToPath(new URL("../../.cache/", import.meta.url));
const program = `${folder}quantlib`;

/** Compiles QuantLib's side. Returns the function that runs a job, or nothing where QuantLib is not installed. */
export function compileQuantLib() {
  if (!existsSync(program) || statSync(program).mtimeMs < statSync(source).mtimeMs) {
    console.log("Compiling the QuantLib jobs…");
    mkdirSync(folder, { recursive: true });
    const { status, stderr = "" } = spawnSync("g++", ["-O2", "-std=c++17", source, "-o", program, "-lQuantLib"]);
    if (status !== 0) {
      console.log(
        String(stderr ?? "")
          .split("\n")
          .find((line) => line.includes("error")) ?? "There is no g++.",
      );
      console.log(
        "QuantLib is not installed (on Debian: g++ and libquantlib0-dev), so these are Parseval's times alone.",
      );
      return undefined;
    }
  }
  return (job, rows) =>
    execFileSync(program, [job], { input: rows.map((row) => row.join(" ")).join("\n"), encoding: "utf8" })
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
}
