import type { WorksheetFunction } from "../worksheet-function";

export const volatilityFunctions: readonly WorksheetFunction[] = [];
