import type { WorksheetFunction } from "../worksheet-function";

/** Takes the catalogue's look-up, because these functions call the others by name. */
export const workflowFunctions: (
  functionNamed: (name: string) => WorksheetFunction,
) => readonly WorksheetFunction[] = () => [];
