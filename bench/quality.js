// Error rates and power against a known truth, beside the peers'. Each file of quality/ exports `scenarios`, with:
//   name
//   sets(seed)            the data sets, each with the `input` of `discover`; none if their package is not installed
//   measure(result, set)  the figures of one result, such as { fdr, power }
//   peers                 optionally, the entry of `discoveries` in peers/MODEL-discover.R to compare with
//   forPeers(set)         optionally, what R is sent in place of `input`
// A peer answers in the form of our result, so that `measure` judges both.
import { readdirSync } from "node:fs";
import * as sparsefit from "../dist/index.js";
import { calibrate, meanFigures } from "../test/support/calibration.js";
import { askR } from "./r.js";
import { short } from "./timing.js";

const folder = new URL("quality/", import.meta.url);

async function scenariosOf(file) {
  const { scenarios } = await import(new URL(file, folder));
  return scenarios.map((scenario) => ({ model: file.replace(".js", ""), ...scenario }));
}

export const scenarios = (await Promise.all(readdirSync(folder).sort().map(scenariosOf))).flat();

function report(name, figures, seconds) {
  const texts = Object.entries(figures).map(([key, value]) => `${key} ${value.toFixed(2)}`);
  console.log(`  ${name.padEnd(12)} ${texts.join(", ")}; ${short(seconds)} s each`);
}

export async function benchQuality({ model, sets: makeSets, measure, peers, forPeers }, { seed, peers: only }) {
  const sets = await makeSets(seed);
  if (!sets?.length) return console.log("  skipped: its data comes with a package that is not installed");
  const start = performance.now();
  const ours = await calibrate(sparsefit[model].discover, sets, measure);
  report("sparsefit", ours, (performance.now() - start) / 1000 / sets.length);
  if (!peers || only?.length === 0) return;

  const inputs = sets.map((set) => JSON.stringify(forPeers?.(set) ?? set.input));
  for (const { name, missing, results, seconds } of askR({ model, discovery: peers, inputs, only }) ?? []) {
    if (missing) console.log(`  ${name.padEnd(12)} ${missing}`);
    else report(name, meanFigures(sets.map((set, k) => measure(results[k], set))), seconds / sets.length);
  }
}
