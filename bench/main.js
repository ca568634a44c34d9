// npm run bench -- [NAME ...] [--seed N ...] [--no-peers] [--peer PACKAGE ...] [--chromium]
// A NAME selects each benchmark whose name contains it. A race runs on every seed, and the rest on the first.

import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchBundle } from "./browser.js";
import { benchKernels } from "./kernels.js";
import { benchQuality, scenarios } from "./quality.js";
import { race } from "./race.js";
import { benchBudget, benchGrowth, benchWorkers } from "./scale.js";
import { budgets, growth, races } from "./workloads.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", multiple: true, default: ["1", "2", "3"] },
    "no-peers": { type: "boolean" },
    peer: { type: "string", multiple: true },
    chromium: { type: "boolean" },
  },
});
const seeds = flags.seed.map(Number);
const options = { seeds, seed: seeds[0], peers: flags["no-peers"] ? [] : flags.peer, chromium: flags.chromium };

/** Each has a name, and a function that prints its figures and returns false if an answer was not good enough to count. */
const benchmarks = [
  ["kernels", benchKernels],
  ...races.map((workload) => [workload.name, () => race(workload, options)]),
  ...budgets.map((workload) => [workload.name, () => benchBudget(workload, options)]),
  ["scale-workers", () => benchWorkers(options)],
  ["scale-bundle", benchBundle],
  ...scenarios.map((scenario) => [`quality-${scenario.name}`, () => benchQuality(scenario, options)]),
  ...growth.map((workload) => [workload.name, () => benchGrowth(workload, options)]),
];

const chosen = benchmarks.filter(
  ([name]) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
);
if (chosen.length === 0) {
  console.error(`Nothing matches. Choose from:\n  ${benchmarks.map(([name]) => name).join("\n  ")}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}, seeds ${seeds.join(", ")}\n`);
for (const [name, run] of chosen) {
  console.log(name);
  if ((await run()) === false) process.exitCode = 1;
}
