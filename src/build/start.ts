import { spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { logErrorMessage } from "office-addin-cli";
import { LOCAL_URL } from "./manifest";
import { LOCAL_PORT, serve } from "./serve";

const EXCEL_KEY = String.raw`HKLM\SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe`;
/** Microsoft's sideloading tool is 450 MB, so it is fetched only where there is an Excel to use it on. */
const SIDELOAD =
  "npx --yes office-addin-debugging@7 start manifest.xml desktop --app excel --no-debug --no-live-reload";

function hasExcel(): boolean {
  if (process.platform === "darwin") return existsSync("/Applications/Microsoft Excel.app");
  return process.platform === "win32" && spawnSync("reg", ["query", EXCEL_KEY]).status === 0;
}

try {
  const { port = LOCAL_PORT } = parseArgs({ options: { port: { type: "string" } } }).values;
  const { url, instructions } = await serve(`${process.cwd()}/dist`, Number(port));
  console.log(instructions);
  if (url === LOCAL_URL && hasExcel()) {
    console.log("Opening Excel with the add-in. The first time, this downloads Microsoft's sideloading tool.");
    spawn(SIDELOAD, { shell: true, stdio: "inherit" }).on("exit", (code) => {
      if (code !== 0) console.error("Excel could not be opened. Add the manifest by hand, as above.");
    });
  }
} catch (failure) {
  logErrorMessage(failure);
  process.exitCode = 1;
}
