import { readFile } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  ".xml": "application/xml",
};

/** Plain names only, none starting with a dot, so that no request reaches outside the folder. */
const SITE_FILE = /^(\/[\w-][\w.-]*)+$/;

/** Answers requests from a site's folder. `edit` may change a file on its way out. */
export function staticFiles(
  directory: string,
  edit?: (name: string, contents: Buffer) => Buffer | string,
): RequestListener {
  return async ({ method, url = "/" }, response) => {
    if (method !== "GET" && method !== "HEAD") return void response.writeHead(405, { Allow: "GET, HEAD" }).end();
    const name = url.split("?")[0].replace(/^\/$/, "/index.html");
    const contents = SITE_FILE.test(name) && (await readFile(join(directory, name)).catch(() => undefined));
    if (!contents) return void response.writeHead(404, { "Content-Type": TYPES[".txt"] }).end("Not found");
    response.writeHead(200, {
      "Content-Type": TYPES[extname(name)] ?? "application/octet-stream",
      "Cache-Control": "no-cache",
      // Excel on the web fetches functions.json from its own origin.
      "Access-Control-Allow-Origin": "*",
    });
    response.end(edit?.(name.slice(1), contents) ?? contents);
  };
}
