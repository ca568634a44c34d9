import { type Grid, makeGrid } from "../../core/grid.js";
import type { Checked } from "../../core/schema.js";
import { pieWasm } from "../../generated/modules/pie.js";
import type { Job } from "../../run/job.js";
import { defaultValues, givenValues } from "../../run/options.js";
import { withArenaSteps } from "../../wasm/arena.js";
import type { pathOptions } from "./options.js";
import type { Problem } from "./problem.js";
import { loadSample } from "./sample.js";
import type { Setting } from "./types.js";

const COUNT = 50;
const MIN_RATIO = 0.1;

/** Λ can be summed in several orders, and by each the top of the grid must leave no term. */
const ABOVE_ROUNDING = 1 + 1e-14;

/** The grid, and the problem with what was learnt in placing it, so that no chain learns that again. */
export async function learnGrid(
  problem: Problem,
  options: Checked<typeof pathOptions>,
  job: Job,
): Promise<{ problem: Problem; grid: Grid<Setting> }> {
  const given = givenValues(options, "lambda", "lambdas", ["lambdaMax", "count", "minRatio"]);
  const { learnt } = await job.drive(withArenaSteps(pieWasm, (arena) => loadSample(arena, problem)));
  const max = options.lambdaMax ?? ABOVE_ROUNDING * learnt.peaks.reduce((a, b) => Math.max(a, b));
  const settings = (given ?? defaultValues(options, max, COUNT, MIN_RATIO)).map((lambda) => ({ lambda }));
  return { problem: { ...problem, learnt }, grid: makeGrid([settings], "lambda") };
}
