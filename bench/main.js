// npm run bench -- [NAME ...] [--seed N] [--no-peers] [--peer PACKAGE ...]
// A NAME selects each race, budget or "kernels" whose name contains it.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchKernels } from "./kernels.js";
import { measure } from "./measure.js";
import { race } from "./race.js";
import { budgets, races } from "./workloads.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    "no-peers": { type: "boolean" },
    peer: { type: "string", multiple: true },
  },
});
const seed = Number(flags.seed);
const wanted = ({ name }) => positionals.length === 0 || positionals.some((part) => name.includes(part));
const names = ["kernels", ...[...races, ...budgets].map(({ name }) => name)];
if (!names.some((name) => wanted({ name }))) {
  console.error(`Nothing matches. Choose from:\n  ${names.join("\n  ")}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}, seed ${seed}\n`);
if (wanted({ name: "kernels" })) await benchKernels();

let sound = true;
for (const workload of races.filter(wanted)) {
  sound = (await race(workload, seed, flags["no-peers"] ? [] : flags.peer)) && sound;
}

for (const { name, seconds, megabytes } of budgets.filter(wanted)) {
  const { cold, peak, unconverged, note } = measure(name, seed, { repeat: false });
  const within = cold <= (seconds ?? Infinity) && peak <= (megabytes ?? Infinity);
  const budget = [seconds && `${seconds} s`, megabytes && `${megabytes} MB`].filter(Boolean).join(", ");
  const verdict = budget && `; budget ${budget}: ${within ? "met" : "MISSED"}`;
  console.log(`${name}\n  ${cold.toPrecision(3)} s, ${peak} MB${verdict}${note ? `; ${note}` : ""}`);
  if (unconverged > 0) console.log(`  ${unconverged} NOT CONVERGED`);
  sound &&= unconverged === 0;
}
process.exitCode = sound ? 0 : 1;
