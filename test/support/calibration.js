// Error rates against a known truth. The tests and the benchmark share it.
import { range } from "./plain.js";
import { sampler } from "./samples.js";

/** `matches(finding, truth)` says whether they are the same thing. A finding of the wrong sign is false. */
export function ratesOf(findings, truth, matches) {
  const hits = (finding, each) => matches(finding, each) && Math.sign(finding.estimate) === each.sign;
  const right = findings.filter((finding) => truth.some((each) => hits(finding, each))).length;
  const recovered = truth.filter((each) => findings.some((finding) => hits(finding, each))).length;
  if (truth.length === 0) return { alarms: Number(findings.length > 0) };
  return { fdr: findings.length && 1 - right / findings.length, power: recovered / truth.length };
}

/** The data sets of a seed. `simulate(random, run)` makes one. */
export const dataSets = (simulate, runs, seed = 1) =>
  range(runs).map((run) => simulate(sampler(1000 * seed + run), run));

/** The mean of each figure, over records that have the same ones. */
export function meanFigures(records) {
  const mean = (key) => records.reduce((sum, record) => sum + record[key], 0) / records.length;
  return Object.fromEntries(Object.keys(records[0]).map((key) => [key, mean(key)]));
}

/** The mean figures of `discover` on the data sets, where `measure(result, dataSet)` gives those of one. */
export async function calibrate(discover, sets, measure) {
  const records = [];
  for (const set of sets) records.push(measure(await discover(set.input), set));
  return meanFigures(records);
}
