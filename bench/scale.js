// The large jobs: budgets of time and memory, growth with size, and the gain from workers.
import { precision } from "sparsefit";
import { sampler } from "../test/support/samples.js";
import { measure } from "./measure.js";
import { converged, short, timed, verdict } from "./timing.js";

export function benchBudget({ name, seconds, megabytes }, { seed }) {
  const ours = measure(name, { seed });
  const within = ours.cold <= (seconds ?? Infinity) && ours.peak <= (megabytes ?? Infinity);
  const budget = [seconds && `${seconds} s`, megabytes && `${megabytes} MB`].filter(Boolean).join(", ");
  console.log(
    `  ${short(ours.cold)} s, ${ours.peak} MB; budget ${budget}: ${verdict(within)}${ours.note ? `; ${ours.note}` : ""}`,
  );
  return converged(ours);
}

export function benchGrowth({ name, axis }, { seed }) {
  const [small, large] = [1, 10].map((factor) => measure(name, { seed, factor, repeat: factor === 1 }));
  const times = `${short(small.warm)} s → ${short(large.cold)} s (${short(large.cold / small.warm)}×)`;
  console.log(`  ten times the ${axis}: ${times}, ${small.peak} MB → ${large.peak} MB`);
  return converged(small) && converged(large);
}

const WORKERS_TARGET = 1.6;

export async function benchWorkers({ seed }) {
  const x = sampler(seed).banded(1000, 420);
  const seconds = async (workers) => (await timed(() => precision.tune({ x, workers }))).seconds;
  const alone = await seconds(0);
  console.log(`  precision.tune on one thread: ${short(alone)} s`);
  for (const workers of [2, "auto"]) {
    const ratio = alone / (await seconds(workers));
    console.log(
      `  workers: ${workers}: ${short(ratio)}×; target ${WORKERS_TARGET}: ${verdict(ratio >= WORKERS_TARGET)}`,
    );
  }
}
