// Builds dist/.
//   --checked  also compile the bounds-checked module that the tests use
//   --names    keep the WASM functions' names, for a profiler
//   --quick    skip the playground and the type declarations
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { buildHelp } from "./help.js";
import { buildLzf } from "./lzf.js";
import { buildPlayground } from "./playground.js";
import { buildWasm } from "./wasm.js";

const flag = { type: "boolean" };
const { values: flags } = parseArgs({ options: { checked: flag, names: flag, quick: flag } });
const common = { bundle: true, minify: !flags.names, target: "es2022", charset: "utf8", logLevel: "warning" };

/**
 * A worker's code is a second copy inside the root import, so it goes without what it never uses. It is
 * sent the compiled module, starts no workers, suggests no names, and has no abort's message to decode.
 */
const withoutEmbedded = {
  name: "without-embedded",
  setup(bundler) {
    const filter = /generated\/(binary|worker-source)\.js$|^(fflate|fastest-levenshtein|@assemblyscript\/loader)$/;
    const contents = `
      export let binary, workerSource, inflateSync, closest, distance;
      const env = { abort() { throw new Error("The WASM module aborted."); } };
      export const instantiateSync = (module, imports) => ({ instance: new WebAssembly.Instance(module, { env, ...imports }) });`;
    bundler.onResolve({ filter }, () => ({ path: "stand-ins", namespace: "worker" }));
    bundler.onLoad({ filter: /./, namespace: "worker" }, () => ({ contents }));
  },
};

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
mkdirSync("src/generated", { recursive: true });

await buildWasm("release", "src/generated/binary.ts", flags.names ? ["--debug"] : []);
if (flags.checked) await buildWasm("checked", "src/generated/binary.checked.ts");
await buildLzf("src/generated/lzf.ts");

const worker = await build({
  ...common,
  entryPoints: ["src/worker.ts"],
  format: "iife",
  write: false,
  plugins: [withoutEmbedded],
});
const workerSource = worker.outputFiles[0].text;
writeFileSync("dist/worker.js", workerSource);
writeFileSync(
  "src/generated/worker-source.ts",
  `export const workerSource: string = ${JSON.stringify(workerSource)};\n`,
);

/** Each entry point is one file that holds only what it uses, but all must throw the same InputError. */
const sharedErrors = {
  name: "shared-errors",
  setup(bundler) {
    bundler.onResolve({ filter: /\/input-error\.js$/ }, () => ({ path: "./input-error.js", external: true }));
  },
};

const entryPoints = {
  index: "src/index.ts",
  io: "src/io/index.ts",
  h5ad: "src/h5ad/index.ts",
  plot: "src/plot/index.ts",
  cli: "src/cli/main.ts",
  "input-error": "src/core/input-error.ts",
};
const external = ["node:*", ...Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies)];
await buildHelp();
await build({ ...common, entryPoints, external, format: "esm", outdir: "dist", plugins: [sharedErrors] });

if (!flags.quick) await buildPlayground();
if (!flags.quick) execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
