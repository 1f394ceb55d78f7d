import type { WorksheetFunction } from "../worksheet-function";

export const distributionFunctions: readonly WorksheetFunction[] = [];
