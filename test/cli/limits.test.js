// The command where memory, a stream or the runtime itself fails it.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { writeTable } from "../../src/io/index.ts";
import { root, temporaryFolder } from "../support/consumer.js";
import { sampler } from "../support/samples.js";
import { commandIn, example, start } from "./command.js";

const folder = temporaryFolder({
  "wide.csv": writeTable(sampler(1).matrix(5, 1000)),
  "broken.cjs": `WebAssembly.Module = class { constructor() { throw new TypeError("broken\\n".repeat(9999)); } };`,
});
const { output, refuses } = commandIn(folder);
const cli = join(root, "dist/cli.js");
const execute = (program, ...args) =>
  new Promise((resolve) => {
    execFile(program, args, { cwd: folder }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

describe.runIf(process.platform === "linux").concurrent("under ulimit -v", () => {
  const limited = (gibibytes, ...args) =>
    execute("sh", "-c", `ulimit -v ${gibibytes * 2 ** 20}; exec "$@"`, "sh", process.execPath, ...args);
  const words = ["precision", "discover", example("wine.csv"), "--workers", "2"];

  test.each([4, 12])("of %i GiB, it gives the usual answer", async (gibibytes) => {
    expect(await limited(gibibytes, cli, ...words)).toEqual({
      code: 0,
      stdout: await output("", ...words),
      stderr: "",
    });
  });

  test("a refusal keeps its exit code", async () => {
    expect(await limited(4, cli, "precision", "discover", "absent.csv")).toMatchObject({ code: 2 });
  });

  test("the library names the flag that it needs", async () => {
    const script = `
      const { trend } = await import("${pathToFileURL(join(root, "dist/index.js"))}");
      try { console.log(trend.fit({ y: [1, 2, 4, 3], lambda: 1 }).status); } catch (error) { console.log(error.message); }`;
    const run = async (...flags) => (await limited(8, ...flags, "--input-type=module", "-e", script)).stdout;
    expect(await run()).toContain("--disable-wasm-trap-handler");
    expect(await run("--disable-wasm-trap-handler")).toBe("converged\n");
  });
});

describe.concurrent("at a limit", () => {
  test("a path that no machine could hold is refused", () =>
    refuses("precision path wide.csv --count 100000", "1600.0 GB", "--count"));

  test("an unexpected error is one short line, and exit code 1", async () => {
    const { code, stderr } = await execute(
      process.execPath,
      "-r",
      "./broken.cjs",
      cli,
      "precision",
      "discover",
      "wide.csv",
    );
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^sparsefit: unexpected error \(TypeError: broken.{0,400}\n$/),
    ]);
  });

  test.each([
    ["--standardize --lambda 0.01 --alpha 1 --max-iterations 1", 3],
    ["--lambda 1 --seed 3 --criterion bic", 0],
    ["--lambda x", 2],
  ])("a closed standard error leaves the exit code of %s", async (flags, code) => {
    const { child, ended } = start(folder, `precision tune ${flags}`, example("wine.csv"));
    child.stderr.destroy();
    expect((await ended).code).toBe(code);
  });
});
