import type { Task } from "../../math/task";
import { checkRangeSize } from "../boundary";
import type { Cell, Grid } from "../cell";

/** No heading, date or number is longer, and the cut keeps every pattern's work small. */
const LONGEST_CELL = 200;

/** What copying from a page or a terminal leaves: colour codes, tags, Markdown's emphasis and invisible characters. */
const DEBRIS = /\p{Cc}\[[\d;]*m|<\/?[a-z][^<>]*>|\*\*|`|\p{Cf}|(?!\s)\p{Cc}/giu;

export interface Row {
  /** Counted from 1, in the pasted range or text. */
  readonly number: number;
  /** Text is trimmed, and blanks are `null`. */
  readonly cells: readonly Cell[];
}

function tidy(cell: Cell): Cell {
  if (typeof cell !== "string") return cell;
  const text = cell
    .trim()
    .slice(0, LONGEST_CELL)
    .normalize("NFKC")
    .replace(DEBRIS, "")
    .replace(/[−–‒—]/g, "-")
    .replace(/\s+/g, " ")
    .replace(/^="(.*)"$|^'/, "$1")
    .trim();
  return text === "" ? null : text;
}

/** The fields of a line of CSV. */
function split(line: string, separator: string): string[] {
  const fields: string[] = [];
  let [start, isQuoted] = [0, false];
  for (let index = 0; index <= line.length; index++) {
    if (line[index] === '"') isQuoted = !isQuoted;
    else if (index === line.length || (line[index] === separator && !isQuoted)) {
      fields.push(line.slice(start, index).replaceAll('"', ""));
      start = index + 1;
    }
  }
  return fields;
}

function hasOpenQuote(line: Cell | undefined): line is string {
  return typeof line === "string" && line.split('"').length % 2 === 0;
}

/** Joins a line that ends inside quotes to the next, if that one closes them. */
function joinBrokenLines(lines: Cell[]): void {
  for (let index = 0; index + 1 < lines.length; index++) {
    const [line, next] = [lines[index], lines[index + 1]];
    if (hasOpenQuote(line) && hasOpenQuote(next)) [lines[index], lines[index + 1]] = [`${line} ${next}`, null];
  }
}

/** Excel leaves CSV in one column when it is pasted as text, or opened where the list separator differs. */
function separatorOf(lines: readonly Cell[]): string | undefined {
  const header = lines.find(
    (line) =>
      typeof line === "string" && /strike|instrument/i.test(line) && /[\t;,|].*[\t;,|]/.test(line.slice(0, 999)),
  ) as string | undefined;
  if (header === undefined) return undefined;
  return ["\t", ";", "|", ","].reduce((a, b) => (header.split(b).length > header.split(a).length ? b : a));
}

/** Desktop Excel may send a blank as 0. */
export function isEmpty(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || cell === 0;
}

/** The rows of a pasted range that hold anything. */
export function* rowsOf(grid: Grid): Task<Row[]> {
  const isOneColumn = grid.every((row) => row.every((cell, column) => column === 0 || isEmpty(cell) || cell === ""));
  const lines = isOneColumn
    ? grid.flatMap(([cell]): Cell[] =>
        typeof cell === "string" && grid.length === 1 ? cell.split(/\r\n|[\r\n]/) : [cell],
      )
    : [];
  joinBrokenLines(lines);
  const separator = separatorOf(lines);
  const rows: Row[] = [];
  let [work, widest] = [0, 1];
  for (const [index, line] of (separator ? lines : grid).entries()) {
    const raw = typeof line === "string" ? split(line, separator!) : ([line].flat() as Cell[]);
    if (raw.length > widest) checkRangeSize(lines.length, (widest = raw.length));
    const cells = raw.map(tidy);
    if (!cells.every(isEmpty)) rows.push({ number: index + 1, cells });
    if ((work += cells.length) < 2000) continue;
    work = 0;
    yield;
  }
  return rows;
}
