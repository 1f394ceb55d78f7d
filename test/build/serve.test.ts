import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { generateCertificates } from "office-addin-dev-certs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { LOCAL_URL } from "../../src/build/manifest";
import { serve } from "../../src/build/serve";

describe("the local server", () => {
  const folder = mkdtempSync(join(tmpdir(), "parseval-"));
  const site = join(folder, "site");
  let serving, certificate, ca;

  beforeAll(async () => {
    mkdirSync(site);
    writeFileSync(join(site, "index.html"), "page");
    for (const name of ["manifest.xml", "functions.json"]) writeFileSync(join(site, name), `${LOCAL_URL}help.html`);
    const files = ["ca.crt", "localhost.crt", "localhost.key"].map((name) => join(folder, name));
    await generateCertificates(...files);
    const [authority, cert, key] = files.map((file) => readFileSync(file));
    [ca, certificate] = [authority, { cert, key, trusted: true }];
    serving = await serve(site, 0, certificate);
  });
  afterAll(() => {
    serving?.server.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  });

  async function get(path, method = "GET") {
    const options = {
      host: "127.0.0.1",
      servername: "localhost",
      port: serving.server.address().port,
      ca,
      path,
      method,
    };
    const response = await new Promise((resolve, reject) => request(options, resolve).on("error", reject).end());
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }

  it("serves the page over HTTPS, to this machine only", async () => {
    expect(serving.server.address().address).toBe("127.0.0.1");
    for (const path of ["/", "/index.html?_host_Info=Excel$Win32"])
      expect(await get(path)).toMatchObject({
        status: 200,
        body: "page",
        headers: { "content-type": "text/html; charset=utf-8" },
      });
  });

  it("gives the manifest and the metadata its own port, and lets Excel on the web read them", async () => {
    for (const path of ["/manifest.xml", "/functions.json"])
      expect(await get(path)).toMatchObject({
        body: `${serving.url}help.html`,
        headers: { "access-control-allow-origin": "*" },
      });
    expect(serving.instructions).toContain(`${serving.url}manifest.xml`);
  });

  it.each(["/missing.js", "/../localhost.key", "/%2e%2e/localhost.key", "/..\\localhost.key", "/%"])(
    "has nothing at %s",
    async (path) => expect((await get(path)).status).toBe(404),
  );

  it("takes nothing in", async () => expect((await get("/", "POST")).status).toBe(405));

  it("says what to do when the port is taken, or the site is not built", async () => {
    await expect(serve(site, serving.server.address().port, certificate)).rejects.toThrow(/is in use.*--port/);
    await expect(serve(folder, 0, certificate)).rejects.toThrow(/npm run build/);
  });
});
