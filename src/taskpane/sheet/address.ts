/** A rectangle of cells, counted from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

function columnName(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

export function addressOf({ row, column, rows, columns }: Area): string {
  const first = `${columnName(column)}${row + 1}`;
  return rows * columns === 1 ? first : `${first}:${columnName(column + columns - 1)}${row + rows}`;
}

function cornerOf(text: string): [number, number] | undefined {
  const parts = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,6})$/.exec(text.toUpperCase());
  if (!parts) return undefined;
  const [row, column] = [Number(parts[2]), [...parts[1]].reduce((sum, one) => 26 * sum + one.charCodeAt(0) - 64, 0)];
  return row <= SHEET_ROWS && column <= SHEET_COLUMNS ? [row - 1, column - 1] : undefined;
}

export interface Reference extends Area {
  readonly sheet?: string;
  /** It ends in `#`, and so stands for all that its cell spills. */
  readonly spills: boolean;
}

/** Reads `B2`, `$B$2:C5`, `B2#` or `'My sheet'!B2`. Anything else, such as a defined name, is no address. */
export function parseAddress(text: string): Reference | undefined {
  const bang = text.lastIndexOf("!");
  const sheet = bang < 0 ? undefined : text.slice(0, bang).replace(/^'|'$/g, "").replaceAll("''", "'");
  const spills = text.endsWith("#");
  const corners = text.slice(bang + 1, spills ? -1 : undefined).split(":");
  const [from, to] = [cornerOf(corners[0]), cornerOf(corners[corners.length - 1])];
  if (!from || !to || corners.length > 2) return undefined;
  const [row, column] = [0, 1].map((axis) => Math.min(from[axis], to[axis]));
  const [rows, columns] = [0, 1].map((axis) => Math.abs(from[axis] - to[axis]) + 1);
  return { sheet, spills, row, column, rows, columns };
}

export function overlap(a: Area, b: Area): boolean {
  return (
    a.row < b.row + b.rows &&
    b.row < a.row + a.rows &&
    a.column < b.column + b.columns &&
    b.column < a.column + a.columns
  );
}
