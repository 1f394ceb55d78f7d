import type { Runtime } from "../runtime/runtime";
import { element, fill } from "./dom";
import { functionsTab } from "./functions/functions-tab";
import { liveTab } from "./live-tab";
import { modelTab } from "./model/model-tab";
import { loadStyles } from "./styles";
import { tabbed } from "./tabs";
import { followTheme } from "./theme";

export interface PaneOptions {
  readonly runtime: Runtime;
  readonly root: HTMLElement;
  /** Otherwise the page stands alone in a browser, and touches nothing of Office. */
  readonly inExcel: boolean;
  /** What Excel puts before the functions' names, where the manifest has a namespace. */
  readonly namespace?: string;
}

export async function mountPane(options: PaneOptions): Promise<void> {
  const { root, inExcel } = options;
  await loadStyles();
  followTheme(inExcel);
  // Excel gives the pane a title bar of its own.
  const masthead =
    !inExcel &&
    element(
      "header",
      { class: "masthead" },
      element("h1", {}, "Parseval"),
      element("p", { class: "note" }, "Options priced on this device"),
    );
  const tabs = tabbed([functionsTab(options), liveTab(options), modelTab(options)]);
  fill(root, element("div", { class: "pane" }, masthead, ...tabs));
}
