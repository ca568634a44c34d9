// Jest runs a test in a realm of its own, and jsdom hides some of Node's globals.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { consumerProject, root } from "../support/consumer.js";
import { describeIf } from "../support/optional.js";
import { smallProblems } from "../support/small-problems.js";
import { tool } from "./reference.js";

const path = (name) => JSON.stringify(join(root, name));
const app = consumerProject({
  "app.test.js": `
    import { readFileSync } from "node:fs";
    import * as sparsefit from "sparsefit";
    import { openH5ad } from "sparsefit/h5ad";
    import { loadResult, readTable, readWorkbook, saveResult } from "sparsefit/io";
    import { plot } from "sparsefit/plot";

    test.each(${JSON.stringify(smallProblems)})("$model", async ({ model, input, search }) => {
      expect(sparsefit[model].fit(input).status).toBe("converged");
      const tune = async (workers) => saveResult({ model, verb: "tune", result: await sparsefit[model].tune({ ...search, count: 3, workers }) });
      const saved = await tune(1);
      expect(saved).toBe(await tune(0));
      expect(plot(loadResult(saved))).toContain("</svg>");
    });

    test("a Windows-1252 file", () => {
      const bytes = Buffer.from("gr\\xf6\\xdfe,b\\n1,2\\n", "latin1");
      expect(readTable(bytes).colNames).toEqual(["größe", "b"]);
      expect(readTable(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length)).cols).toBe(2);
    });

    test("a workbook", async () => {
      expect((await readWorkbook(readFileSync(${path("test/io/files/visits.xlsx")}), { sheet: "Plain" })).rows).toBe(3);
    });

    test("an h5ad file", async () => {
      expect((await openH5ad(${path("test/h5ad/files/csc-lzf.h5ad")})).labels("gene")[1]).toBe("A");
    });`,
});

const jest = tool("jest");
const environments = { node: "node", jsdom: join(root, "test/runtimes/tools/node_modules/jest-environment-jsdom") };

describeIf(jest, "Jest", "The built package under Jest", () => {
  test.each(Object.keys(environments))("in its %s environment", async (name) => {
    const config = JSON.stringify({ testEnvironment: environments[name], transform: {}, testTimeout: 120_000 });
    const flags = ["--experimental-vm-modules", jest, "--json", "--runInBand", "--config", config];
    const { stdout } = await promisify(execFile)(process.execPath, flags, { cwd: app });
    expect(JSON.parse(stdout)).toMatchObject({ numFailedTests: 0, numPassedTests: smallProblems.length + 3 });
  });
});
