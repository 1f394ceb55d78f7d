import type { WorksheetFunction } from "../worksheet-function";

export const europeanFunctions: readonly WorksheetFunction[] = [];
