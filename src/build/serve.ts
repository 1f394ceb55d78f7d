import { once } from "node:events";
import { existsSync } from "node:fs";
import { type Server, createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { type Certificate, localCertificate } from "./certificate";
import { LOCAL_URL } from "./manifest";
import { staticFiles } from "./static-files";

export const LOCAL_PORT = Number(new URL(LOCAL_URL).port);

export interface Serving {
  readonly server: Server;
  readonly url: string;
  /** What to tell the user. */
  readonly instructions: string;
}

function instructionsFor(url: string, manifest: string, trusted: boolean): string {
  return [
    `Parseval is served at ${url} until you press Ctrl+C.`,
    trusted
      ? "Open it in a browser to try it without Excel."
      : "Open it in a browser and accept its certificate. It works there without Excel.",
    "",
    `To add it to Excel, use ${manifest}`,
    "  Web      Home > Add-ins > More Add-ins > My Add-ins > Upload My Add-in",
    "  Mac      Copy it to ~/Library/Containers/com.microsoft.Excel/Data/Documents/wef, and restart Excel",
    "  Windows  Put it in a shared folder, and list that under Trust Center > Trusted Add-in Catalogs",
    "",
  ].join("\n");
}

/** Serves a site that was built for localhost over HTTPS, to this machine only. */
export async function serve(directory: string, port = LOCAL_PORT, certificate?: Certificate): Promise<Serving> {
  const manifest = join(directory, "manifest.xml");
  if (!existsSync(manifest)) throw new Error(`There is no site in ${directory}. Write it with: npm run build`);
  const { cert, key, trusted } = certificate ?? (await localCertificate());
  const server = createServer({ cert, key });
  await once(server.listen(port, "127.0.0.1"), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    const reason = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw new Error(`Port ${port} ${reason}. Choose another with --port.`);
  });
  const url = new URL(`https://localhost:${(server.address() as AddressInfo).port}`).href;
  const moved = (name: string, contents: Buffer): Buffer | string =>
    name === "manifest.xml" || name === "functions.json" ? String(contents).replaceAll(LOCAL_URL, url) : contents;
  server.on("request", staticFiles(directory, moved));
  const where = url === LOCAL_URL ? manifest : `a saved copy of ${url}manifest.xml`;
  return { server, url, instructions: instructionsFor(url, where, trusted) };
}
