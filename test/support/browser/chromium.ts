import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

const onPath = (name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));

function installedBrowser() {
  return process.env.CHROME_PATH || [...NAMES.flatMap(onPath), ...PLACES, chromium.executablePath()].find(existsSync);
}

function run(command, ...args) {
  console.error(`The tests need a browser. Running: ${command} ${args.join(" ")}`);
  spawnSync(command, args, { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}

/** The path of a Chromium, which is installed if there is none: Debian's for root, and otherwise Playwright's. */
export function obtainBrowser() {
  if (!installedBrowser() && process.getuid?.() === 0 && onPath("apt-get").some(existsSync)) {
    run("apt-get", "update", "-qq");
    run(
      "apt-get",
      "install",
      "-qq",
      "--no-install-recommends",
      "-o",
      "DPkg::Lock::Timeout=300",
      "chromium",
      "fonts-liberation",
    );
  }
  if (!installedBrowser()) {
    const playwright = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
    run(process.execPath, join(playwright, "cli.js"), "install", "--no-shell", "chromium");
  }
  const found = installedBrowser();
  if (!found)
    throw new Error(
      "No browser was found or could be installed. Install Chromium, Chrome or Edge, or set CHROME_PATH.",
    );
  return found;
}

export function launchBrowser() {
  return chromium.launch({
    executablePath: obtainBrowser(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}
