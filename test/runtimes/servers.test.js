import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { openH5ad } from "../../dist/h5ad.js";
import { consumerProject, root } from "../support/consumer.js";
import { describeIf } from "../support/optional.js";
import { expectAgreement, sharedFiles, tool } from "./reference.js";

const H5AD = ["csr-gzip", "csc-lzf"].map((name) => join(root, `test/h5ad/files/${name}.h5ad`));

const app = consumerProject({
  ...sharedFiles,
  "main.js": `
    import * as sparsefit from "sparsefit";
    import { exercise } from "./exercise.js";
    import { problems } from "./problems.js";
    console.log(JSON.stringify(await exercise(sparsefit, problems)));`,
  "h5ad.js": `
    import { openH5ad } from "sparsefit/h5ad";
    const read = async (file) => [...(await openH5ad(file)).blocks()].flatMap(({ data }) => [...data]);
    console.log(JSON.stringify(await Promise.all(${JSON.stringify(H5AD)}.map(read))));`,
});

const runtimes = [
  ["Node", process.execPath, []],
  ["Deno", tool("deno"), ["run", "--allow-read", "--no-lock"]],
  ["Bun", tool("bun"), ["run", "--no-install"]],
];

for (const [name, program, flags] of runtimes) {
  describeIf(program, name, `The built package in ${name}`, () => {
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
    // A process that has to be killed is an error, so each of these also shows a clean exit.
    const run = async (script) => {
      const { stdout, stderr } = await promisify(execFile)(program, [...flags, script], {
        cwd: app,
        env,
        timeout: 120_000,
      });
      expect(stderr).toBe("");
      return JSON.parse(stdout);
    };

    test("fits every model, tunes on workers and aborts", async () => expectAgreement(await run("main.js")));

    test("reads h5ad files from their paths, with gzip and with LZF", async () => {
      const cells = [...(await openH5ad(join(root, "test/h5ad/files/dense.h5ad"))).blocks()].flatMap(({ data }) => [
        ...data,
      ]);
      expect(cells.some((value) => value !== 0)).toBe(true);
      expect(await run("h5ad.js")).toEqual([cells, cells]);
    });
  });
}
