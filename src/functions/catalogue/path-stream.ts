import type { WorksheetFunction } from "../worksheet-function";

export const pathStreamFunctions: readonly WorksheetFunction[] = [];
