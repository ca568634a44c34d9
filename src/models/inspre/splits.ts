// What `tune` trains and scores on.
import { InputError } from "../../core/errors.js";
import { type Fold, foldsFromLabels, makeFolds } from "../../core/folds.js";
import type { Matrix } from "../../core/matrix.js";
import { seededRandom } from "../../core/random.js";
import type { Checked } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import type { Split } from "../../run/tune.js";
import type { Cells } from "./cells.js";
import { removeWild, selectGenes } from "./filter.js";
import type { tuneOptions } from "./options.js";
import { makeProblem, type Problem, weigh } from "./problem.js";
import type { Holdout } from "./score.js";
import { type Estimate, estimate, type Plan } from "./sums.js";

type TuneSettings = Checked<typeof tuneOptions>;
export type Splits = (() => Split<Problem, Holdout>)[];

/** `count` folds of the cells that are used, dealt in turn through each target's cells in random order. */
function dealFolds({ targets }: Cells, count: number, seed: number): Float64Array {
  const order = seededRandom(seed)
    .permutation(targets.length)
    .filter((row) => targets[row] >= 0)
    .sort((a, b) => targets[a] - targets[b]);
  if (count > order.length)
    throw new InputError(`folds must be at most the number of cells, ${order.length}, but is ${count}.`);
  const labels = new Float64Array(targets.length);
  for (const [rank, row] of order.entries()) labels[row] = rank % count;
  return labels;
}

export function planFolds(cells: Cells, { folds, seed, criterion = "network" }: TuneSettings): Plan {
  const { targets, genes } = cells;
  const labels = typeof folds === "number" ? dealFolds(cells, folds, seed) : folds;
  requireCount("folds", labels.length, targets.length, "cells");
  const parts = foldsFromLabels(labels).filter(({ test }) => test.some((row) => targets[row] >= 0));
  const plan = { folds: new Int32Array(targets.length), count: parts.length, targetGram: criterion === "network" };
  const isControl = (row: number): boolean => targets[row] === genes.length;
  const isTargeted = (row: number): boolean => targets[row] >= 0 && !isControl(row);
  for (const [fold, { train, test }] of parts.entries()) {
    const lack = (what: string): InputError => new InputError(`Fold ${fold} ${what}. Use fewer folds, or more cells.`);
    if (!train.some(isControl)) throw lack("leaves no control cell to train on");
    if (criterion === "effects" && !test.some(isControl)) throw lack("holds out no control cell");
    if (criterion !== "network" && !test.some(isTargeted)) throw lack("holds out no targeted cell");
    for (const row of test) plan.folds[row] = fold;
  }
  return plan;
}

/** The genes are those that the filter kept on all the cells, so that every fold scores the same ones. */
export function splitCells(sums: readonly Matrix[], genes: string[], kept: number[], options: TuneSettings): Splits {
  const { criterion = "network", minNonzero, filter = true } = options;
  const tableOf = (parts: readonly Matrix[]): Estimate => {
    const table = selectGenes(estimate(parts, genes), kept);
    if (filter) removeWild(table);
    return table;
  };
  return sums.map((heldOut) => () => {
    const training = tableOf(sums.filter((part) => part !== heldOut));
    const problem = makeProblem({ ...training, dropped: [] }, options);
    const { shifts, center } = training;
    if (criterion !== "effects")
      return { problem, holdout: { criterion, minNonzero, sums: heldOut, kept, shifts, center } };
    const { r, w } = weigh(tableOf([heldOut]), options);
    for (let i = 0; i < w.rows; i++) w.data[i * w.cols + i] = 0;
    return { problem, holdout: { criterion, minNonzero, r, w } };
  });
}

/** Folds of the entries off the diagonal that have weight. Under `symmetric`, an entry goes with its mirror image. */
function foldEntries({ w, symmetric }: Problem, { folds, seed }: TuneSettings): number[][] {
  const d = w.rows;
  const mirror = (k: number): number => (k % d) * d + Math.floor(k / d);
  const entries = [...w.data.keys()].filter((k) =>
    symmetric ? k < mirror(k) && w.data[k] + w.data[mirror(k)] > 0 : k !== mirror(k) && w.data[k] > 0,
  );
  if (typeof folds !== "number") requireCount("folds", folds.length, d * d, "entries of effects");
  else if (folds > entries.length) {
    throw new InputError(
      `folds must be at most the number of effects to hold out, ${entries.length}, but is ${folds}.`,
    );
  }
  const labels = typeof folds === "number" ? folds : Float64Array.from(entries, (k) => folds[k]);
  const heldOut = ({ test }: Fold): number[] =>
    test.flatMap((e) => (symmetric ? [entries[e], mirror(entries[e])] : entries[e]));
  return makeFolds(labels, entries.length, seed).map(heldOut);
}

export function splitEntries(problem: Problem, options: TuneSettings): Splits {
  const { criterion = "effects", minNonzero } = options;
  if (criterion !== "effects")
    throw new InputError(`The criterion "${criterion}" holds out cells. With a matrix, use "effects".`);
  return foldEntries(problem, options).map((entries) => () => {
    const [r, w] = [problem.r, problem.w].map((matrix) => ({ ...matrix, data: matrix.data.slice() }));
    const held = { ...w, data: new Float64Array(w.data.length) };
    for (const k of entries) {
      held.data[k] = w.data[k];
      r.data[k] = w.data[k] = 0;
    }
    return { problem: { ...problem, r, w }, holdout: { criterion, minNonzero, r: problem.r, w: held } };
  });
}
