import { findFunction } from "../../functions/catalogue";
import type { ArgumentInfo, WorksheetFunction } from "../../functions/worksheet-function";
import { button, element, fill, growingBox, icon } from "../dom";
import { explain, selectedAddress } from "../sheet/read";
import { type Argument, fieldText, readArgument } from "./argument";

interface Field {
  readonly name: string;
  readonly element: HTMLElement;
  readonly box: HTMLTextAreaElement;
}

export interface Fields {
  readonly element: HTMLElement;
  /** Throws where a field cannot be read. */
  read(): Argument[];
  /** Marks the field that an error's message begins with, and no other. */
  blame(message: string): void;
}

interface FieldHost {
  readonly inExcel: boolean;
  onChange(): void;
  onFailure(message: string): void;
}

let fieldCount = 0;

function keysView(keys: NonNullable<ArgumentInfo["keys"]>): HTMLElement {
  const terms = Object.entries(keys).flatMap(([key, { help, words }]) => [
    element("dt", { class: "code" }, words ? `${key} = ${words.join(" | ")}` : key),
    element("dd", {}, help),
  ]);
  return element("details", { class: "note" }, element("summary", {}, "Keys"), element("dl", {}, ...terms));
}

function fieldOf({ name, help, optional, keys }: ArgumentInfo, example: string, host: FieldHost): Field {
  const id = `field-${++fieldCount}`;
  const text = fieldText(name, example);
  const isWide = name === "model" || keys !== undefined || text.length > 22 || name.length > 11;
  const placeholder = optional && "optional";
  const { box, write } = growingBox({ id, class: "code", "aria-describedby": `${id}-help`, placeholder });
  box.value = text;
  box.addEventListener("input", host.onChange);
  const pick = (): void =>
    void selectedAddress().then(
      (address) => {
        write(address);
        box.dispatchEvent(new Event("input", { bubbles: true }));
      },
      (failure) => host.onFailure(explain(failure)),
    );
  const hint = `Use the selected cells for ${name}`;
  const root = element(
    "div",
    { class: isWide ? "field wide" : "field" },
    element("label", { for: id }, name),
    box,
    host.inExcel && button({ class: "quiet", title: hint, "aria-label": hint }, pick, icon("cells")),
    element("p", { class: "note", id: `${id}-help` }, keys ? "As key=value, key=value" : help),
    keys && keysView(keys),
  );
  return { name, element: root, box };
}

/**
 * A field for each argument, filled in with the example. A repeating argument stands for those of the function that
 * the first one names, and so becomes that function's fields.
 */
export function fieldsOf(entry: WorksheetFunction, host: FieldHost): Fields {
  const own = entry.arguments.filter(({ repeating }) => !repeating);
  const fixed = own.map((info, k) => fieldOf(info, entry.example[k] ?? "", host));
  const root = element("div", { class: "fields" }, ...fixed.map((field) => field.element));
  let repeats: Field[] = [];

  if (own.length < entry.arguments.length) {
    const section = root.appendChild(element("div", { class: "fields" }));
    let target: WorksheetFunction | undefined;
    const follow = (example?: readonly string[]): void => {
      const named = findFunction(fixed[0].box.value.replaceAll('"', ""));
      if (!named || named === target) return;
      target = named;
      repeats = named.arguments.map((info, k) => fieldOf(info, (example ?? named.example)[k] ?? "", host));
      const heading = element("h3", { class: "divider" }, `Arguments of ${named.id}`);
      fill(section, heading, ...repeats.map((field) => field.element));
    };
    fixed[0].box.addEventListener("input", () => follow());
    follow(entry.example.slice(own.length));
  }

  return {
    element: root,
    read: () => [...fixed, ...repeats].map(({ name, box }) => readArgument(name, box.value)),
    blame(message) {
      const [culprit] = message.split(" ");
      for (const { name, box } of [...fixed, ...repeats]) box.setAttribute("aria-invalid", String(name === culprit));
    },
  };
}
