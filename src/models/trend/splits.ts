// What `tune` trains and scores on. A held-out cell stays in the problem, with weight zero.
import { InputError } from "../../core/errors.js";
import { foldsFromLabels } from "../../core/folds.js";
import { cellLabel } from "../../core/matrix.js";
import { requireCount } from "../../core/shapes.js";
import type { Split } from "../../run/tune.js";
import { requireMinimum } from "./minimum.js";
import { observedSites, type Problem } from "./problem.js";
import type { Criterion, Holdout } from "./score.js";

/** The least Poisson rate, as a share of the held-out mean. */
const LEAST_RATE = 1e-6;

export interface Folding {
  criterion: Criterion;
  folds: number | Float64Array;
  /** The observed sites at each end of a group that always train. */
  margin: number;
  /** Deals runs of sites, and not single ones. */
  blocks?: boolean;
}

/** About √n, and as many for each fold. Such blocks outlast any autocorrelation, yet are a vanishing part of the curve. */
function blockCount(folds: number, sites: number): number {
  return Math.min(folds * Math.max(Math.round(Math.sqrt(sites) / folds), 1), sites);
}

/** Each cell's fold, or NaN. The observed sites, or blocks of them, take the folds in turn, each group starting one further on. */
function interleave(problem: Problem, folds: number, folding: Folding): Float64Array {
  const { margin } = folding;
  const { sites, siteOf, y } = problem;
  const observed = Array.from({ length: y.cols }, (_, group) => observedSites(problem, group));
  const ranks = new Int32Array(sites.length);
  for (const each of observed) for (const site of each) ranks[site] = 1;
  for (let site = 1; site < sites.length; site++) ranks[site] += ranks[site - 1];
  const count = ranks[sites.length - 1];
  const blocks = folding.blocks ? blockCount(folds, count) : count;
  return y.data.map((_, cell) => {
    const [site, group] = [siteOf[Math.floor(cell / y.cols)], cell % y.cols];
    const own = observed[group];
    const block = Math.ceil((ranks[site] * blocks) / count);
    return site >= own[margin] && site <= own[own.length - 1 - margin] ? (block + group) % folds : Number.NaN;
  });
}

function foldLabels(problem: Problem, folding: Folding): Float64Array {
  const { folds, margin, blocks } = folding;
  const { y, weights } = problem;
  const counted = typeof folds === "number";
  if (!counted && blocks)
    throw new InputError("The option blocks deals the folds, so the option folds must be their number.");
  if (!counted) requireCount("folds", folds.length, y.rows, "rows of y");
  const all = counted ? interleave(problem, folds, folding) : y.data.map((_, cell) => folds[Math.floor(cell / y.cols)]);
  const labels = all.map((fold, cell) => (weights[cell] > 0 ? fold : Number.NaN));
  const filled = new Set(labels.filter((fold) => !Number.isNaN(fold))).size;
  if (!counted || filled === folds) return labels;
  throw new InputError(
    `y has too few observed positions for ${folds} folds: after the ${margin} at each end, which always train, ` +
      `they fill ${filled}.`,
  );
}

/** Refuses data that the criterion cannot score. */
export function requireCriterion({ y, weights }: Problem, criterion: Criterion): void {
  if (criterion !== "poisson") return;
  const cell = y.data.findIndex((value, k) => value < 0 && weights[k] > 0);
  if (cell < 0) return;
  const place = y.cols > 1 ? cellLabel(y, Math.floor(cell / y.cols), cell % y.cols) : `row ${cell}`;
  throw new InputError(`The criterion "poisson" needs counts, but y at ${place} is ${y.data[cell]}.`);
}

function holdOut<P extends Problem>(problem: P, cells: number[], criterion: Criterion): Split<P, Holdout> {
  const weights = problem.weights.slice();
  const largest = cells.reduce((most, cell) => Math.max(most, weights[cell]), 0);
  const total = cells.reduce((sum, cell) => sum + weights[cell] / largest, 0);
  const shares = cells.map((cell) => weights[cell] / largest / total);
  const mean = cells.reduce((sum, cell, k) => sum + shares[k] * problem.y.data[cell], 0);
  for (const cell of cells) weights[cell] = 0;
  const leastRate = LEAST_RATE * (mean > 0 ? mean : 1);
  return { problem: { ...problem, weights }, holdout: { criterion, cells, shares, leastRate } };
}

export function makeSplits<P extends Problem>(problem: P, folding: Folding): (() => Split<P, Holdout>)[] {
  requireCriterion(problem, folding.criterion);
  return foldsFromLabels(foldLabels(problem, folding)).map(({ test }, fold) => {
    const split = (): Split<P, Holdout> => holdOut(problem, test, folding.criterion);
    requireMinimum(split().problem, ` outside fold ${fold}`);
    return split;
  });
}
