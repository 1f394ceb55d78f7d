import { catalogue, findFunction } from "../../functions/catalogue";
import { CATEGORIES, type WorksheetFunction } from "../../functions/worksheet-function";
import { VERBATIM, button, element, fill, icon } from "../dom";
import { search } from "./search";

const STARTERS = ["HESTON.CALL", "EUROCALL.GREEKS", "BASKETPUT.RQMC", "MODEL.CALIBRATE"];

export interface Finder {
  readonly element: HTMLElement;
  /** Returns the focus to where it was when a function was opened. */
  refocus(): void;
}

/** The catalogue by category, or the functions that fit a search. */
export function finder(open: (entry: WorksheetFunction) => void): Finder {
  const label = "Search functions";
  const query = element("input", { type: "search", placeholder: label, "aria-label": label, ...VERBATIM });
  const found = element("p", { class: "note found", role: "status" });
  const results = element("div", { class: "scrolls" });
  let opener: HTMLElement = query;

  function listOf(entries: readonly WorksheetFunction[]): HTMLElement {
    const items = entries.map((entry) => {
      const item = button(
        { class: "entry" },
        () => {
          opener = document.activeElement === query ? query : item;
          open(entry);
        },
        element("span", { class: "name" }, entry.id),
        entry.streams && element("span", { class: "tag" }, "streams"),
        element("span", { class: "note clamped" }, entry.description),
      );
      return element("li", {}, item);
    });
    return element("ul", {}, ...items);
  }

  const groups = CATEGORIES.map((category) => {
    const entries = catalogue.filter((entry) => entry.category === category);
    const count = element("span", { class: "note" }, String(entries.length));
    const heading = element("summary", {}, element("span", { class: "grow" }, category), count);
    return element("details", {}, heading, listOf(entries));
  });

  const starters = listOf(STARTERS.flatMap((id) => findFunction(id) ?? []));
  const home = [...groups, element("h3", {}, "Start with"), starters];

  function refresh(): void {
    const isEmpty = query.value.trim() === "";
    const matches = search(catalogue, query.value);
    const count = `${matches.length} function${matches.length === 1 ? "" : "s"}`;
    const advice = `Nothing fits “${query.value.trim()}”. Try a model, such as Heston, or a payoff, such as barrier.`;
    found.textContent = isEmpty ? "" : matches.length > 0 ? count : advice;
    fill(results, ...(isEmpty ? home : [listOf(matches)]));
    results.scrollTop = 0;
  }

  query.addEventListener("input", refresh);
  query.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || query.value.trim() === "") return;
    event.preventDefault();
    results.querySelector("button")?.click();
  });
  const box = element("div", { class: "search" }, icon("search"), query);
  const links = element(
    "footer",
    { class: "links" },
    element("a", { href: "parseval-examples.xlsx", target: "_blank" }, "Sample workbook"),
    element("a", { href: "help.html", target: "_blank" }, "Function reference"),
  );
  const root = element("div", { class: "finder" }, box, found, results, links);
  root.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || links.contains(event.target as Node)) return;
    event.preventDefault();
    const stops = [query, ...results.querySelectorAll<HTMLElement>("summary, [open] button, :scope > ul button")];
    stops[stops.indexOf(event.target as HTMLElement) + step]?.focus();
  });
  refresh();
  return { element: root, refocus: () => (opener.isConnected ? opener : query).focus() };
}
