import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { staticFiles } from "../../../src/build/static-files";
import { launchBrowser } from "./chromium";
import { builtSite } from "./site";

const CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const officeJs = join(dirname(createRequire(import.meta.url).resolve("@microsoft/office-js/package.json")), "dist");

export interface PageOptions {
  /** How many workers the page starts; by default, what it would choose. */
  workers?: number;
  /** `scalar` forbids WebAssembly to the page and its workers, as an old browser would. */
  kernel?: "simd" | "scalar";
  /** `false` has every call computed afresh. */
  cache?: boolean;
  /** Whether office.js can be loaded. Nothing else outside the site ever can. */
  officeJs?: boolean;
  /** A site's folder other than the usual build, and the path to serve it under. */
  site?: string;
  path?: string;
  /** Playwright's options for the context, such as `viewport`, `colorScheme` and `forcedColors`. */
  context?: object;
  /** Called with Playwright's page before it loads. */
  prepare?: (page) => unknown;
}

async function serve(site, { kernel, path = "/" }: PageOptions) {
  const files = staticFiles(site, (name, contents) =>
    name === "index.html" && kernel === "scalar" ? String(contents).replace("'unsafe-eval'", "") : contents,
  );
  const server = createServer((request, response) => {
    if (!request.url.startsWith(path)) return void response.writeHead(404).end();
    request.url = request.url.slice(path.length - 1);
    files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${server.address().port}${path}` };
}

/**
 * Opens the built site in Chromium, as an ordinary browser with no network. `problems` collects uncaught errors, and
 * `outside` the addresses other than office.js that the page asked for, none of which is reached.
 */
export async function openPage(options: PageOptions = {}) {
  const site = options.site ?? (await builtSite());
  const browser = await launchBrowser();
  const { server, url } = await serve(site, options);
  const close = async () => {
    await browser.close();
    server.close().closeAllConnections();
  };
  try {
    const page = await (await browser.newContext(options.context)).newPage();
    const [problems, outside] = [[], []];
    page.on("pageerror", (error) => problems.push(error.message));
    await page.route(
      ({ href }) => !href.startsWith(url),
      (route) => {
        const address = route.request().url();
        if (!address.startsWith(CDN)) outside.push(address);
        else if (options.officeJs) return route.fulfill({ path: join(officeJs, address.slice(CDN.length)) });
        return route.abort();
      },
    );
    await options.prepare?.(page);
    const query = new URLSearchParams();
    if (options.workers !== undefined) query.set("workers", String(options.workers));
    if (options.cache === false) query.set("cache", "off");
    await page.goto(`${url}index.html?${query}`);
    return { page, site, url, problems, outside, close };
  } catch (failure) {
    await close();
    throw failure;
  }
}
