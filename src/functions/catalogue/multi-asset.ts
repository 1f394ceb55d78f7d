import type { WorksheetFunction } from "../worksheet-function";

export const multiAssetFunctions: readonly WorksheetFunction[] = [];
