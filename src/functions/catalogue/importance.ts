import type { WorksheetFunction } from "../worksheet-function";

export const importanceFunctions: readonly WorksheetFunction[] = [];
