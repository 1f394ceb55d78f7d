import { X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export interface Certificate {
  readonly cert: Buffer;
  readonly key: Buffer;
  /** Whether this machine's browsers accept it without a warning. */
  readonly trusted: boolean;
}

/** The certificate for localhost that all of Microsoft's add-in tools share, made or renewed if need be. */
export async function localCertificate(): Promise<Certificate> {
  // The package runs scripts from its own folder, so it cannot be bundled.
  const tools = await import(/* webpackIgnore: true */ "office-addin-dev-certs");
  if (process.platform === "win32" || process.platform === "darwin")
    return { ...(await tools.getHttpsServerOptions()), trusted: true };

  // Elsewhere there is no desktop Excel, and browsers ignore the system's trust store, which only root can change.
  const [cert, key] = ["crt", "key"].map((kind) => join(homedir(), ".office-addin-dev-certs", `localhost.${kind}`));
  const expiry = existsSync(cert) && existsSync(key) ? Date.parse(new X509Certificate(readFileSync(cert)).validTo) : 0;
  if (expiry < Date.now() + 86_400_000) await tools.generateCertificates();
  return { cert: readFileSync(cert), key: readFileSync(key), trusted: false };
}
