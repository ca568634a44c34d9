import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { consumerProject } from "../support/consumer.js";
import { describeIf } from "../support/optional.js";
import { expectAgreement, sharedFiles, tool } from "./reference.js";

const app = consumerProject({
  ...sharedFiles,
  "main.js": `
    import * as sparsefit from "sparsefit";
    import { exercise } from "./exercise.js";
    import { problems } from "./problems.js";
    console.log(JSON.stringify(await exercise(sparsefit, problems)));`,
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
  });
}
