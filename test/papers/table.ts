/** A recomputed figure beside the one a paper prints. */
export interface Figure {
  label: string;
  /** As the paper prints it, with its own digits. */
  published?: string;
  /** The right value from an independent source, where the paper's is wrong, rounded or missing. */
  corrected?: string;
  computed: number;
  /** The 95% half-width of a sampled figure. */
  error?: number;
}

/** Six significant digits, or as many as asked, without an exponent at ordinary sizes. */
export const digits = (value: number, count = 6) =>
  value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(count - 1) : value.toPrecision(count);

/** An estimate to the digits that its error leaves meaningful. */
export function withError(value: number, error: number) {
  if (!(error > 0) || value === 0) return digits(value, 10);
  const count = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 2;
  return `${digits(value, Math.min(Math.max(count, 1), 15))} ± ${digits(error, 2)}`;
}

/** Starts a paper's section. */
export function printPaper(authors: string, title: string) {
  const heading = `${authors}: ${title}`;
  console.log(`\n${heading}\n${"=".repeat(heading.length)}`);
}

/** Prints any table with aligned columns. Numbers get six digits. */
export function printTable(title: string, header: string[], rows: (string | number)[][]) {
  const text = (cell: string | number) =>
    typeof cell === "string" || Number.isInteger(cell) ? `${cell}` : digits(cell);
  const lines = [header, ...rows.map((row) => row.map(text))];
  const widths = header.map((_, column) => Math.max(...lines.map((line) => (line[column] ?? "").length)));
  lines.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  console.log(`\n${title}`);
  for (const line of lines)
    console.log(`  ${line.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd());
}

/** Prints figures in the usual columns: published, corrected, recomputed. */
export function printFigures(title: string, figures: Figure[]) {
  printTable(
    title,
    ["", "Published", "Corrected", "Recomputed"],
    figures.map(({ label, published = "", corrected = "", computed, error = 0 }) => [
      label,
      published,
      corrected,
      withError(computed, error),
    ]),
  );
}

/** A remark under a table, such as why a published figure is wrong. */
export const printNote = (note: string) => console.log(`  ${note}`);
