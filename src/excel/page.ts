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

/** Formulas do not wait for the pane, and go on working if it fails to load. */
async function showPane(runtime: Runtime): Promise<void> {
  const inExcel = typeof Office !== "undefined" && (await Office.onReady()).host === Office.HostType.Excel;
  const root = document.getElementById("pane")!;
  try {
    const { mountPane } = await import(/* webpackChunkName: "pane" */ "../taskpane/pane");
    await mountPane({ runtime, root, inExcel, namespace: root.dataset.namespace || undefined });
  } catch (failure) {
    console.error(failure);
    root.textContent = "The pane could not be loaded. Check the connection, and reload it.";
  }
}

/** Starts the one page that is both the functions' runtime and the task pane. Without a network it has no office.js. */
export function startPage(script: string): void {
  const settings = new URLSearchParams(location.search);
  const runtime = createRuntime({
    workers: workerCount(settings.get("workers")),
    spawn: spawnFrom(script),
    cacheBytes: settings.get("cache") === "off" ? 0 : undefined,
  });
  if (typeof CustomFunctions !== "undefined") associateFunctions(runtime);
  void showPane(runtime);
}
