import { readFileSync } from "node:fs";
import { type Markup, referenceBlocks } from "./reference";

function escape(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function row(tag: string, cells: readonly string[]): string {
  return `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
}

const html: Markup = {
  text: escape,
  code: (text) => `<code>${escape(text)}</code>`,
  link: (label, id) => `<a href="#${id}">${escape(label)}</a>`,
  paragraph: (content) => `<p>${content}</p>`,
  formula: (text) => `<pre>${escape(text)}</pre>`,
  table: (header, rows) => `<table>${row("th", header)}${rows.map((cells) => row("td", cells)).join("")}</table>`,
  heading: (title) => `<h2>${escape(title)}</h2>`,
  entry: (id, blocks) =>
    `<section id="${id}"><h3>${id} <a href="#top">All functions</a></h3>\n${blocks.join("\n")}</section>`,
};

/** The text of `help.html`, in which each function's id is an anchor for its `helpUrl`. */
export function helpPage(namespace?: string): string {
  const template = readFileSync(new URL("help.html", import.meta.url), "utf8");
  return template.replace("<!-- reference -->", () => referenceBlocks(html, namespace).join("\n"));
}
