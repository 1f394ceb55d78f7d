import type { WorksheetFunction } from "../worksheet-function";

export const pathPriceFunctions: readonly WorksheetFunction[] = [];
