import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { helpPage } from "../../src/build/help-page";
import { functionMetadata } from "../../src/build/metadata";
import { thirdPartyNotices } from "../../src/build/notices";
import { referenceMarkdown } from "../../src/build/reference-markdown";
import { catalogue } from "../../src/functions/catalogue";

const committed = (name) =>
  readFileSync(new URL(`../../docs/${name}`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
const STALE = "Run: npm run docs";

describe("the generated docs", () => {
  it("have the catalogue's functions as they are now", () => {
    expect(committed("functions.md") === referenceMarkdown(), STALE).toBe(true);
    for (const { id } of catalogue) expect(committed("functions.md")).toContain(`\n### ${id}\n`);
  });

  it("have a notice for all that is bundled", async () => {
    const notices = await thirdPartyNotices();
    expect(committed("THIRD-PARTY-NOTICES.txt") === notices, STALE).toBe(true);
    for (const name of ["Frances Y. Kuo and Stephen Joe", "@stdlib/math-base-special-erfc", "ml-matrix", "uplot"])
      expect(notices).toContain(name);
  });
});

describe("the help page", () => {
  it("has a section at every helpUrl and at every link within it", async () => {
    const page = helpPage();
    const anchors = [...page.matchAll(/<section id="([^"]*)"/g)].map(([, id]) => id).sort();
    const { functions } = JSON.parse(await functionMetadata("https://example.com/"));
    expect(functions.map(({ helpUrl }) => helpUrl).sort()).toEqual(
      anchors.map((id) => `https://example.com/help.html#${id}`),
    );
    expect([...page.matchAll(/href="#([A-Z.]*)"/g)].map(([, id]) => id).sort()).toEqual(anchors);
  });

  it("writes the namespace into formulas, but not into their text or the anchors", () => {
    const page = helpPage("PV");
    expect(page).toContain('<section id="MODEL.PARAMS">');
    expect(page).toContain('<pre>=PV.MODEL.PARAMS("HESTON(v0=');
  });
});
