import { type ArgumentInfo, CATEGORIES, type WorksheetFunction } from "./worksheet-function";

/** As Excel's own help writes it: in square brackets if optional, and with dots if it repeats. */
export function argumentLabel({ name, optional, repeating }: ArgumentInfo): string {
  return (optional ? `[${name}]` : name) + (repeating ? ", …" : "");
}

export function signature({ id, arguments: declared }: WorksheetFunction): string {
  return `${id}(${declared.map(argumentLabel).join(", ")})`;
}

/** The argument's help, less its list of keys, for a page that gives each key a row. */
export function argumentHelp({ help, keys }: ArgumentInfo): string {
  return keys ? help.replace(/\. Keys: .*/, "") : help;
}

/** Each key of the function's options, and what it takes. */
export function optionRows({ arguments: declared }: WorksheetFunction): [string, string][] {
  return declared.flatMap(({ keys = {} }) =>
    Object.entries(keys).map(([key, { help, words }]): [string, string] => [
      key,
      words ? `${help} (${words.join(", ")})` : help,
    ]),
  );
}

/** How the function treats ranges and what it gives, where the description leaves that to the general rules. */
export function usageNotes({ arguments: declared, streams }: WorksheetFunction): string[] {
  const whole = declared.filter(({ broadcasts, keys }) => !broadcasts && !keys).map(({ name }) => name);
  const notes = streams ? ["Each case has a row: estimate, error, samples, status."] : [];
  if (declared.some(({ broadcasts }) => broadcasts)) {
    const exceptions = whole.length > 0 ? `, except in ${new Intl.ListFormat("en-GB").format(whole)}` : "";
    notes.push(`A range gives a case for each of its cells${exceptions}.`);
  }
  return notes;
}

/** The functions by the part of their names before the dot, in the order given. */
export function familiesOf(entries: readonly WorksheetFunction[]): Map<string, WorksheetFunction[]> {
  const families = new Map<string, WorksheetFunction[]>();
  for (const entry of entries) {
    const [name] = entry.id.split(".");
    families.set(name, [...(families.get(name) ?? []), entry]);
  }
  return families;
}

/** The functions under the title of each category that has any. */
export function categoriesOf(entries: readonly WorksheetFunction[]): [string, WorksheetFunction[]][] {
  return CATEGORIES.flatMap((title) => {
    const members = entries.filter(({ category }) => category === title);
    return members.length > 0 ? [[title, members]] : [];
  });
}
