import type { Grid } from "../core/grid.js";
import type { Checked } from "../core/schema.js";
import type { Job } from "./job.js";
import { type Chain, fitsTask, type Model } from "./model.js";
import type { chainOptions } from "./options.js";
import { runTasks } from "./pool.js";
import type { Outcome, PathResult, Status } from "./results.js";
import { controlOf, REMEDIES, type SolverSettings, succeeded } from "./solve.js";

export type PathSettings = SolverSettings & Checked<typeof chainOptions>;

/** The grid's chains; without warm starts, each setting is a chain of its own. */
export function chainsOf(grid: Grid<unknown>, { warmStart }: PathSettings): number[][] {
  return warmStart ? grid.chains : grid.chains.flat().map((index) => [index]);
}

export function makeChain<Problem, Setting>(
  problem: Problem,
  grid: Grid<Setting>,
  indices: readonly number[],
  options: PathSettings,
): Chain<Problem, Setting> {
  const settings = indices.map((index) => grid.settings[index]);
  return { problem, settings, control: controlOf(options), warmIterations: options.warmIterations };
}

/** A setting as a warning shows it. */
export function describeSetting(setting: object): string {
  const short = (value: unknown): unknown => (typeof value === "number" ? Number(value.toPrecision(4)) : value);
  return Object.entries(setting)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name} = ${[value].flat().map(short).join(", ")}`)
    .join(", ");
}

/** Warns once for each way in which fits failed. `what` names them all, as "fits" does. */
export function warnOfFailures(job: Job, what: string, fits: readonly { status: Status; setting: object }[]): void {
  for (const status of new Set(fits.map((fit) => fit.status))) {
    if (succeeded(status)) continue;
    const failed = fits.filter((fit) => fit.status === status);
    const first = describeSetting(failed[0].setting);
    job.warn(
      `${failed.length} of ${fits.length} ${what} did not converge ("${status}"), the first at ${first}. ${REMEDIES[status]}`,
    );
  }
}

/** Fits every setting of a grid. */
export async function runPath<Problem, Setting extends object, Fit extends Outcome>(
  model: Model<Problem, Setting, Fit>,
  problem: Problem,
  grid: Grid<Setting>,
  options: PathSettings,
  job: Job,
): Promise<PathResult<Fit>> {
  const chains = chainsOf(grid, options);
  const inputs = chains.map((indices) => makeChain(problem, grid, indices, options));
  job.expect(grid.settings.length);
  const outputs = await runTasks(
    fitsTask(model),
    inputs.map((chain) => () => chain),
    job,
  );
  const fits: Fit[] = new Array(grid.settings.length);
  for (const [c, indices] of chains.entries()) for (const [k, index] of indices.entries()) fits[index] = outputs[c][k];
  warnOfFailures(
    job,
    "fits",
    fits.map(({ status }, index) => ({ status, setting: grid.settings[index] })),
  );
  return { fits, warnings: job.warnings };
}
