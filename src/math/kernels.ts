import { wasmBase64 } from "../generated/wasm";
import { attach } from "../kernels/lanes/scalar";
import { decodeBase64 } from "./base64";

export type KernelKind = "simd" | "scalar";

/** The heap never grows, because growth would detach every view of it. Pages cost nothing until they are touched. */
const HEAP_BYTES = 64 * 2 ** 20;

function instantiate(): { buffer: ArrayBuffer; exports?: WebAssembly.Exports } {
  try {
    const pages = HEAP_BYTES / 65536;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const instance = new WebAssembly.Instance(new WebAssembly.Module(decodeBase64(wasmBase64)), { env: { memory } });
    return { buffer: memory.buffer, exports: instance.exports };
  } catch {
    // No WebAssembly, no SIMD, or a policy against either: the kernels run as JavaScript.
    return { buffer: new ArrayBuffer(HEAP_BYTES) };
  }
}

const { buffer, exports: simd } = instantiate();

/** The memory that kernels work in. */
export const heap = new Float64Array(buffer);
attach(heap);

let current: KernelKind = simd ? "simd" : "scalar";
const selectors: (() => void)[] = [];

/** The functions of a file in `src/kernels`, in their SIMD form where the engine has it. */
export function accelerated<Kernels extends object>(scalar: Kernels): Kernels {
  const entries = (): [string, unknown][] =>
    Object.entries(scalar).map(([name, twin]) => [name, current === "simd" ? simd?.[name] : twin]);
  const table = Object.fromEntries(entries());
  selectors.push(() => Object.assign(table, Object.fromEntries(entries())));
  return table as Kernels;
}

export function kernelKind(): KernelKind {
  return current;
}

/** Switches every kernel, so that tests and the benchmark can compare the two forms. */
export function useKernels(kind: KernelKind): void {
  if (kind === "simd" && !simd) throw new Error("This engine has no WebAssembly SIMD.");
  current = kind;
  for (const select of selectors) select();
}
