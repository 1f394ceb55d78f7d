import packageJson from "../../../package.json";
import { kernelKind } from "../../math/kernels";
import { type WorksheetFunction, worksheetFunction } from "../worksheet-function";

export const VERSION: string = packageJson.version;
export const INFO_ID = "PARSEVAL.INFO";

let countWorkers = (): number => 0;

/** Lets the runtime, which the catalogue knows nothing of, say how many workers it has. */
export function reportWorkers(count: () => number): void {
  countWorkers = count;
}

export const infoFunctions: readonly WorksheetFunction[] = [
  worksheetFunction(
    {
      id: INFO_ID,
      description: "The add-in's version, whether its kernels are simd or scalar, and how many workers it uses.",
      category: "Workflow",
      example: [],
      inputs: {},
      quick: true,
    },
    function* () {
      return [
        ["version", VERSION],
        ["kernel", kernelKind()],
        ["workers", countWorkers()],
      ];
    },
  ),
];
