import { inflateRawSync } from "node:zlib";

/** The files of a zip archive as text, by way of its central directory. */
function unzip(zip) {
  const files = {};
  let entry = zip.readUInt32LE(zip.lastIndexOf("PK\x05\x06") + 16);
  while (zip.readUInt32LE(entry) === 0x02014b50) {
    const [name, extra, comment] = [28, 30, 32].map((offset) => zip.readUInt16LE(entry + offset));
    const header = zip.readUInt32LE(entry + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const packed = zip.subarray(start, start + zip.readUInt32LE(entry + 20));
    files[zip.toString("utf8", entry + 46, entry + 46 + name)] = String(inflateRawSync(packed));
    entry += 46 + name + extra + comment;
  }
  return files;
}

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };
const unescaped = (text) => text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]);
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));

/** A workbook's sheets by name, each with its saved values by address and its formulas, and its charts' XML. */
export function readXlsx(bytes) {
  const files = unzip(Buffer.from(bytes));
  const strings = matches(files["xl/sharedStrings.xml"], /<t[^>]*>([^<]*)<\/t>/g).map(([text]) => unescaped(text));
  const sheets = matches(files["xl/workbook.xml"], /<sheet name="([^"]+)"/g).map(([name], k) => {
    const [values, formulas] = [{}, []];
    const cells = matches(files[`xl/worksheets/sheet${k + 1}.xml`], /<c r="(\w+)"([^>/]*)>(.*?)<\/c>/g);
    for (const [address, attributes, body] of cells) {
      const text = unescaped(/<v>(.*)<\/v>/.exec(body)[1]);
      values[address] = attributes.includes('t="s"')
        ? strings[text]
        : attributes.includes('t="str"')
          ? text
          : Number(text);
      const formula = /<f t="array" ref="([\w:]+)">(.*)<\/f>/.exec(body);
      if (formula) formulas.push({ address, range: formula[1], text: unescaped(formula[2]) });
      else if (body.includes("<f")) throw new Error(`${name}!${address} is not a dynamic array formula.`);
    }
    return [name, { values, formulas }];
  });
  const charts = Object.keys(files).filter((name) => name.startsWith("xl/charts/chart"));
  return { sheets: Object.fromEntries(sheets), charts: charts.map((name) => files[name]) };
}
