import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";

/** A manifest's elements, each as its attributes, read by the XML parser of the browser that has this page. */
export async function readManifest(page, xml) {
  const elements = await page.evaluate(
    (text) =>
      [...new DOMParser().parseFromString(text, "application/xml").querySelectorAll("*")].map((element) => ({
        ...Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value])),
        tag: element.localName,
        parent: element.parentElement?.localName,
        text: element.textContent,
      })),
    xml,
  );
  return {
    elements,
    all: (name) => elements.filter(({ tag }) => tag === name),
    resource: (resid) => elements.find(({ id }) => id === resid)?.DefaultValue,
  };
}

export function expectSoundManifest({ elements, all, resource }, site, url) {
  expect(all("parsererror")).toEqual([]);
  const ids = elements.flatMap(({ id }) => id ?? []);
  expect(new Set(ids).size).toBe(ids.length);
  for (const resid of elements.flatMap(({ resid }) => resid ?? [])) {
    expect(resid.length).toBeLessThanOrEqual(32);
    expect(resource(resid), resid).toBeTruthy();
  }

  expect(all("Set")).toMatchObject([{ Name: "SharedRuntime", MinVersion: "1.1" }]);
  expect(all("Runtime")).toMatchObject([{ lifetime: "long" }]);
  const pages = all("SourceLocation").filter(({ parent }) => parent === "Page" || parent === "Action");
  const shared = [...all("FunctionFile"), ...pages].map(({ resid }) => resid);
  expect(shared).toEqual(Array(3).fill(all("Runtime")[0].resid));

  const addresses = elements.map(({ DefaultValue }) => DefaultValue).filter((value) => value?.includes("://"));
  expect(addresses).toContain(`${url}functions.json`);
  for (const address of addresses) {
    expect(address.slice(0, url.length)).toBe(url);
    expect(existsSync(join(site, address.slice(url.length))), address).toBe(true);
  }
}
