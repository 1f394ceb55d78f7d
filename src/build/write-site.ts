import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { writeSite } from "./site";

const dist = fileURLToPath(new URL("../../dist", import.meta.url));
// The tests name an empty folder of their own.
const directory = process.argv[2] ?? dist;
if (directory === dist) rmSync(dist, { recursive: true, force: true });
await writeSite({ directory });
console.log(`Wrote the site to ${directory}`);
