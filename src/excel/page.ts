import { type Runtime, createRuntime } from "../runtime/runtime";
import { associateFunctions } from "./functions";
import { spawnFrom } from "./workers";

const MOST_WORKERS = 8;

/** A core is left to Excel, unless that would leave one worker alone. */
function workerCount(asked: string | null): number {
  if (asked !== null && /^\d+$/.test(asked)) return Math.min(Number(asked), MOST_WORKERS);
  const cores = navigator.hardwareConcurrency || 2;
  return cores <= 2 ? cores : Math.min(cores - 1, MOST_WORKERS);
}

/** Starts the one page that is both the functions' runtime and the task pane. Without a network it has no office.js. */
export function startPage(script: string): void {
  const settings = new URLSearchParams(location.search);
  const runtime: Runtime = createRuntime({
    workers: workerCount(settings.get("workers")),
    spawn: spawnFrom(script),
    cacheBytes: settings.get("cache") === "off" ? 0 : undefined,
  });
  if (typeof CustomFunctions !== "undefined") associateFunctions(runtime);
  if (typeof Office !== "undefined") void Office.onReady();
}
