import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const source = fileURLToPath(new URL("../kernels", import.meta.url));
const target = fileURLToPath(new URL("../generated/wasm.ts", import.meta.url));
// prettier-ignore
const FLAGS = [
  "-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort=",
  "--importMemory", "--noExportMemory", "--initialMemory", "1",
];

/**
 * A kernel file as the compiler should see it: SIMD lanes in place of scalar ones, and every function that is not an
 * entry point inlined. Decorators on functions are not TypeScript, so they are added here.
 */
function readForSimd(file: string): string | null {
  if (!existsSync(file)) return null;
  const text = readFileSync(file, "utf8").replaceAll(/(from "[^"]*\/)scalar"/g, '$1simd"');
  const inlined = dirname(file) === source ? /^function /gm : /^(export )?function /gm;
  return text.replaceAll(inlined, "@inline $&");
}

async function compile(entries: string[]): Promise<Uint8Array> {
  const { default: asc } = await import("assemblyscript/asc");
  const { rotateLoops } = await import("./rotate-loops");
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([...entries, "--baseDir", source, "--outFile", "kernels.wasm", ...FLAGS], {
    readFile(name, base) {
      const text = readForSimd(resolve(base, name));
      return text && rotateLoops(text);
    },
    writeFile: (_name, contents) => void (binary = contents as Uint8Array),
  });
  if (error || !binary) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  return binary;
}

/** Compiles every file directly under `src/kernels` into one inlined WebAssembly module, unless it is up to date. */
export async function buildKernels(): Promise<void> {
  const files = readdirSync(source, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const digest = createHash("sha256").update(FLAGS.join());
  digest.update(readFileSync(new URL("rotate-loops.ts", import.meta.url)));
  for (const name of files.sort()) digest.update(readForSimd(join(source, name)) ?? "");
  const header = `// Generated from src/kernels (${digest.digest("hex")}).\n`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(header)) return;

  const binary = await compile(files.filter((name) => dirname(name) === "."));
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, `${header}export const wasmBase64: string = "${Buffer.from(binary).toString("base64")}";\n`);
}
