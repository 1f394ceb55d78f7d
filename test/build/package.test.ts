import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { writePackage } from "../../src/build/package";
import { catalogue } from "../../src/functions/catalogue";
import { openPage } from "../support/browser/page";
import { builtSite, root } from "../support/browser/site";
import { expectClose } from "../support/call";

/** A user's folder, with the package laid out in it as npm would. */
const folder = mkdtempSync(join(tmpdir(), "parseval-"));
const installed = join(folder, "node_modules/parseval");
const read = (...path) => readFileSync(join(...path), "utf8");
const { bin, dependencies } = JSON.parse(read(root, "package.json"));
const command = join(installed, bin.parseval);
const node = (args, input?) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", input });
const snippets = [...read(root, "docs/library.md").matchAll(/```js\r?\n(.*?)```/gs)].map(([, code]) => code);
const HESTON_ARGUMENTS = [100, 100, 1, 0.05, 0, 0.04, 1.5, 0.04, 0.3, -0.7];

beforeAll(async () => {
  await writePackage(join(installed, "lib"));
  cpSync(await builtSite(), join(installed, "dist"), { recursive: true });
  cpSync(join(root, "package.json"), join(installed, "package.json"));
  for (const name of Object.keys(dependencies))
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name), "junction");
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("the packaged command", () => {
  it("prints a price, from an argument or from standard input", () => {
    const formula = "=HESTON.CALL(100,100,1,5%,0,0.04,1.5,0.04,0.3,-0.7)";
    expect(read(command)).toMatch(/^#!\/usr\/bin\/env node\n/);
    for (const result of [node([command, formula]), node([command, "-"], formula)])
      expect(result).toMatchObject({ status: 0, stdout: "10.361869\n", stderr: "" });
  });

  it("exits with 1 and a message on an error", () => {
    expect(node([command, "=BS.MODEL(-1)"])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/sigma/),
    });
  });

  it("ends quietly if its reader leaves early", async () => {
    const child = spawn(process.execPath, [command, "=SEQUENCE(100000)"]);
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
  });

  it("bundles no package that the notices lack", () => {
    const bundled = [...read(command).matchAll(/^;\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)].map(
      ([, name]) => name,
    );
    expect(bundled).toContain("quick-lru");
    expect(read(installed, "dist/THIRD-PARTY-NOTICES.txt").split(/\r?\n/)).toEqual(expect.arrayContaining(bundled));
  });

  it.runIf(process.platform === "linux")("serves its site (elsewhere, that would change the trust store)", async () => {
    const child = spawn(process.execPath, [command, "serve", "--port", "0"], { env: { ...process.env, HOME: folder } });
    try {
      let printed = "";
      for await (const chunk of child.stdout) if ((printed += chunk).includes("Windows")) break;
      const port = /https:\/\/localhost:(\d+)/.exec(printed)[1];
      const ca = read(folder, ".office-addin-dev-certs/ca.crt");
      const [response] = await once(
        get({ host: "127.0.0.1", servername: "localhost", port, ca, path: "/help.html" }),
        "response",
      );
      expect(await text(response)).toContain('<section id="HESTON.CALL">');
    } finally {
      child.kill();
    }
  });
});

describe("the packaged library", () => {
  it("exports the catalogue's functions, and nothing else", () => {
    const list = `import * as all from "parseval";
      console.log(Object.entries(all).flatMap(([name, members]) => Object.keys(members).map((key) => name + "." + key)).join());`;
    const ids = node(["--input-type=module", "-e", list]).stdout.trim().split(",");
    expect(ids.sort()).toEqual(catalogue.map(({ id }) => id).sort());
    expect(node(["-e", 'require("parseval/lib/cli.js")']).stderr).toContain("ERR_PACKAGE_PATH_NOT_EXPORTED");
  });

  it("can be required", () => {
    expectClose(Number(node(["-p", `require("parseval").HESTON.CALL(${HESTON_ARGUMENTS})`]).stdout), 10.361869, 1e-7);
  });

  it.each(snippets)("runs example %# of its page, and lets Node exit", (code) => {
    const { status, stdout, stderr } = node(["--input-type=module", "-e", code]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^(10\.361869|1\.857)/);
    expect(stdout).not.toMatch(/undefined|NaN|error/);
  });

  it("has types that tell a number from a table and a stream, and catch mistakes", () => {
    const file = join(folder, "user.mts");
    const lines = [
      'import { BS, EUROCALL, type Table } from "parseval";',
      "const price: number = BS.CALL(100, 100, '3M', 0.05, null, 0.2);",
      "const model: string = BS.MODEL([0.2, 0.3], [[1, 0.5], [0.5, 1]]);",
      "const table: Table = BS.CALL(100, new Float64Array(2), [[1, 2]], 0.05, 0, 0.2);",
      "const last: Table = await EUROCALL.RQMC(model, 100, 100, 1, 0, 0, { tol: 1e-3, points: 'random' });",
      "for await (const frame of EUROCALL.RQMC(model, 100, 100, 1, 0)) frame[0][0];",
      ...[
        "BS.CALL(100, 100);",
        "BS.CALL(100, [100], 1, 0, 0, 0.2).toFixed();",
        "EUROCALL.RQMC(model, 100, 100, 1, 0, 0, { points: 'halton' });",
      ].flatMap((mistake) => ["// @ts-expect-error", mistake]),
    ];
    writeFileSync(file, lines.join("\n"));
    const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2020.d.ts"], types: [] };
    const problems = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
    expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  });

  it("prices and streams in a web page, with no bundler", async () => {
    const script = `import { HESTON, EUROCALL, PARSEVAL } from "./parseval.js";
      const [[, , , status]] = await EUROCALL.RQMC("BS(sigma=0.2)", 100, 100, 1, 0, 0, { tol: 1e-3 });
      window.result = [HESTON.CALL(${HESTON_ARGUMENTS}).toFixed(6), status, PARSEVAL.INFO()[1][1]];`;
    writeFileSync(join(installed, "lib/index.html"), `<script type="module">${script}</script>`);
    const { page, problems, outside, close } = await openPage({ site: join(installed, "lib") });
    try {
      expect(await (await page.waitForFunction("window.result")).jsonValue()).toEqual([
        "10.361869",
        "converged",
        "simd",
      ]);
      expect([problems, outside]).toEqual([[], []]);
    } finally {
      await close();
    }
  });
});
