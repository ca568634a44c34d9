// A chromosome, cut at its gaps into problems that are solved apart.

import { InputError } from "../../core/errors.js";
import { selectRows } from "../../core/matrix.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { workerSource } from "../../generated/workers/jade.js";
import { Job } from "../../run/job.js";
import { warnOfFailures } from "../../run/path.js";
import { runTasks } from "../../run/pool.js";
import { controlOf } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { requireCurveMemory, requireObserved } from "../trend/problem.js";
import { makeLayout } from "../trend/sites.js";
import { makeSplits, requireCriterion } from "../trend/splits.js";
import { makePlan } from "./grid.js";
import { type FitWindowsOptions, fitWindowsOptions, type WindowOptions, windowOptions } from "./options.js";
import { cellWeights, makeProblem, type Problem } from "./problem.js";
import { doubtRegions } from "./regions.js";
import { poolSplits } from "./smoothing.js";
import type { Window, WindowFits } from "./types.js";
import { type WindowWork, windowTask } from "./window-task.js";

function cut({ positions, maxGap, minSites }: Checked<typeof windowOptions>): Window[] {
  const { sites, siteOf } = makeLayout(positions);
  const kept: Window[] = [];
  const windowOf = new Int32Array(sites.length).fill(-1);
  for (let first = 0, next = 1; next <= sites.length; next++) {
    if (sites[next] - sites[next - 1] <= maxGap) continue;
    if (next - first >= minSites) {
      windowOf.fill(kept.length, first, next);
      kept.push({ start: sites[first], end: sites[next - 1], rows: [] });
    }
    first = next;
  }
  for (const [row, site] of siteOf.entries()) if (windowOf[site] >= 0) kept[windowOf[site]].rows.push(row);
  return kept;
}

/** Cuts positions into windows wherever they leave a wide gap, and keeps those with enough sites. */
export function windows(input: WindowOptions): Window[] {
  return cut(checkOptions(windowOptions, input, "jade.windows"));
}

function selectWindow(whole: Problem, rows: readonly number[]): Problem {
  return {
    ...whole,
    ...makeLayout(Float64Array.from(rows, (row) => whole.positions[row])),
    y: selectRows(whole.y, rows),
    weights: selectRows({ ...whole.y, data: whole.weights }, rows).data,
    pairWeights: selectRows(whole.pairWeights, rows),
  };
}

/** Why a window has too little data for its work, if it has. */
function shortfall({ problem, plan, folding }: WindowWork): string | undefined {
  try {
    requireObserved(problem);
    const folds = folding ? makeSplits(problem, folding).map((split) => split().problem) : [];
    if (!plan.lambdas) for (const each of [problem, ...folds]) poolSplits(each, plan);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/**
 * Fits every window by itself, on the workers: as `tune` would, or as `fit` would if given one gamma. A window
 * with too little data is left out, with a warning.
 */
export async function fitWindows(input: FitWindowsOptions): Promise<WindowFits> {
  const options = checkOptions(fitWindowsOptions, input, "jade.fitWindows");
  const { y, order, criterion, folds, rule } = options;
  const all = cut(options);
  for (const { rows } of all) requireCurveMemory(rows.length, y.cols, order);
  const whole = makeProblem({ y, weights: cellWeights(options) }, options);
  const plan = makePlan(options, y.cols);
  const control = controlOf(options);
  const searched = plan.gammas?.length !== 1 || (plan.lambdas?.length ?? 1) > 1;
  if (typeof folds !== "number") requireCount("folds", folds.length, y.rows, "rows of y");
  if (searched) requireCriterion(whole, criterion);
  if (!plan.lambdas) requireCriterion(whole, plan.lambdaCriterion);

  const workOn = ({ rows }: Window): WindowWork => {
    const own = typeof folds === "number" ? folds : Float64Array.from(rows, (row) => folds[row]);
    const folding = searched ? { criterion, folds: own, margin: order + 1 } : undefined;
    return { problem: selectWindow(whole, rows), plan, folding, rule, control };
  };
  const job = new Job(options, workerSource);
  const kept = await job.drive(keepWorkable(all, workOn, job));
  if (all.length === 0) job.warn(`No window has ${options.minSites} sites.`);
  job.expect(kept.length);
  const results = await runTasks(
    windowTask,
    kept.map((window) => () => workOn(window)),
    job,
  );

  warnOfFailures(
    job,
    "windows",
    results.map(({ fit }, k) => ({ status: fit.status, setting: { window: k } })),
  );
  const unsound = results.filter(({ sound }) => !sound).length;
  if (unsound > 0) job.warn(`In ${unsound} of ${kept.length} windows, a fit on the folds did not converge.`);
  job.warn(...doubtRegions(results.map(({ fit }) => fit)));
  return { windows: kept.map((window, k) => ({ ...window, fit: results[k].fit })), warnings: job.warnings };
}

function* keepWorkable(all: readonly Window[], workOn: (window: Window) => WindowWork, job: Job): Steps<Window[]> {
  const kept: Window[] = [];
  let first: string | undefined;
  for (const window of all) {
    const reason = shortfall(workOn(window));
    if (reason) first ??= `from ${window.start} to ${window.end}: ${reason}`;
    else kept.push(window);
    yield 0;
  }
  if (first) job.warn(`${all.length - kept.length} of ${all.length} windows were left out, the first ${first}`);
  return kept;
}
