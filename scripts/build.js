// Builds dist/.
//   --checked  also compile the bounds-checked modules that the tests use
//   --names    keep the functions' names, for a profiler
//   --quick    skip the playground and the type declarations
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { buildEntryPoints, buildWorkers } from "./bundle.js";
import { buildCatalog } from "./catalog.js";
import { buildHelp } from "./help.js";
import { buildPlayground } from "./playground.js";
import { buildLzf } from "./wasm/lzf.js";
import { buildModules } from "./wasm/modules.js";

const flag = { type: "boolean" };
const { values: flags } = parseArgs({ options: { checked: flag, names: flag, quick: flag } });

buildCatalog();
await Promise.all([buildModules(flags), buildLzf(), buildHelp()]);

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await buildWorkers(!flags.names);
await buildEntryPoints(!flags.names);

if (!flags.quick) await buildPlayground();
if (!flags.quick) execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
