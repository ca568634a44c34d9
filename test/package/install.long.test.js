// Installs the working tree outside the checkout, in both ways that users do.
import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { manifest, root, temporaryFolder } from "../support/consumer.js";

// `npm test` exports its own settings, which would point the nested npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_(local_)?prefix|package|lifecycle)/.test(name)),
);
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

const USE = `
import { InputError, precision } from "sparsefit";
import { readTable } from "sparsefit/io";
import { openH5ad } from "sparsefit/h5ad";
import { plot } from "sparsefit/plot";
const result = await precision.tune({ x: readTable("a,b\\n1,2\\n2,1\\n3,5\\n4,3\\n5,7\\n6,5"), folds: 2, workers: 1 });
const refusal = await openH5ad("package.json").catch((error) => error);
console.log(result.fit.status, plot({ model: "precision", verb: "tune", result }).includes("<svg"), refusal instanceof InputError);
`;

const TYPED = `
import { type Matrix, precision } from "sparsefit";
export const omega: Matrix = precision.fit({ x: [{ a: 1, b: null }], lambda: 1, admm: { stop: "gap" } }).precision;
// @ts-expect-error: lambda is required
precision.fit({ x: [[1]] });
// @ts-expect-error: not a criterion
precision.tune({ x: [[1]], criterion: "mse" });
`;

// Packing builds, and the other tests are reading dist/, so a copy is packed.
const copy = temporaryFolder();
const BUILT = ["node_modules", "dist", "generated", ".git"];

beforeAll(async () => {
  cpSync(root, copy, {
    recursive: true,
    filter: (path) =>
      !path
        .slice(root.length)
        .split(/[\\/]/)
        .some((part) => BUILT.includes(part)),
  });
  await run(copy, "git", "init", "--quiet");
  await run(copy, "git", "add", "--all");
  await run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "commit",
    "--quiet",
    "-m",
    "Snapshot",
  );
});

async function pack() {
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  cpSync(join(root, "src/generated"), join(copy, "src/generated"), { recursive: true });
  await run(copy, "npm", "pack");
  return join(copy, `sparsefit-${manifest.version}.tgz`);
}

describe.each([
  ["a git URL", () => `git+${pathToFileURL(copy)}`],
  ["npm pack", pack],
])("installed from %s", (_, source) => {
  const app = temporaryFolder({ "package.json": '{ "type": "module" }', "use.js": USE, "typed.ts": TYPED });
  beforeAll(async () => run(app, "npm", "install", "--prefer-offline", await source()));

  test("the imports work, and the script ends by itself", async () => {
    expect(await run(app, process.execPath, "use.js")).toBe("converged true true\n");
  });

  test("the command works", async () => {
    const wine = "node_modules/sparsefit/examples/wine.csv";
    const output = await run(app, "node_modules/.bin/sparsefit", "precision", "fit", wine, "--lambda", "0.2", "--json");
    expect(JSON.parse(output).result.status).toBe("converged");
  });

  test("the declarations check a caller, with no other types installed", async () => {
    const tsc = join(root, "node_modules/typescript/bin/tsc");
    expect(await run(app, process.execPath, tsc, "--noEmit", "--strict", "--module", "nodenext", "typed.ts")).toBe("");
  });

  test("it brings the playground, and no test runtime", () => {
    expect(existsSync(join(app, "node_modules/sparsefit/dist/playground.html"))).toBe(true);
    expect(readdirSync(join(app, "node_modules")).filter((name) => /deno|bun|playwright|vite/.test(name))).toEqual([]);
  });
});
