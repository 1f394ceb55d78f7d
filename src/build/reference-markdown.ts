import { type Markup, referenceBlocks } from "./reference";

const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;

const markdown: Markup = {
  text: (text) => text.replace(/[\\`*_|<[]/g, "\\$&"),
  code: (text) => `\`${text}\``,
  // The anchor that GitHub gives a heading.
  link: (label, id) => `[${label}](#${id.toLowerCase().replaceAll(".", "")})`,
  paragraph: (content) => content,
  formula: (text) => `\`\`\`\n${text}\n\`\`\``,
  table: (header, rows) => [header, header.map(() => "---"), ...rows].map(row).join("\n"),
  heading: (title) => `## ${title}`,
  entry: (id, blocks) => [`### ${id}`, ...blocks].join("\n\n"),
};

/** The text of `docs/functions.md`. */
export function referenceMarkdown(): string {
  const head = [
    "# Function reference",
    "<!-- Written from the catalogue by `npm run docs`. Edit src/functions/catalogue, not this page. -->",
    "[Inputs](inputs.md) has the rules for model text, ranges and options.",
  ];
  return `${[...head, ...referenceBlocks(markdown)].join("\n\n")}\n`;
}
