// Times one workload in a process of its own, so that the first call is cold and the peak memory is its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { countUnconverged, fitsOf, medianSeconds, timed } from "./timing.js";
import { budgets, growth, races } from "./workloads.js";

const self = fileURLToPath(import.meta.url);

export function measure(name, options) {
  const output = execFileSync(process.execPath, [self, name, JSON.stringify(options)], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(output);
}

if (process.argv[1] === self) {
  const name = process.argv[2];
  const { seed, factor, repeat } = JSON.parse(process.argv[3]);
  const workload = [...races, ...budgets, ...growth].find((each) => each.name === name);
  const input = await workload.input(seed, factor);
  const { seconds: cold, result } = await timed(() => workload.run(input));
  const peak = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
  const warm = repeat ? await medianSeconds(() => workload.run(input)) : undefined;
  const fits = fitsOf(result).map((fit) => ({ objective: fit.objective, scale: workload.scale?.(fit) }));
  const note = await workload.note?.(result);
  console.log(JSON.stringify({ cold, warm, peak, fits, unconverged: countUnconverged(result), note }));
}
