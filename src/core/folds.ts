import { InputError } from "./errors.js";
import { seededRandom } from "./random.js";
import { requireCount } from "./shapes.js";

/** The rows that a fold trains on and holds out, each ascending. */
export interface Fold {
  train: number[];
  test: number[];
}

/** One fold for each distinct label, in ascending order. A row labelled NaN always trains. */
export function foldsFromLabels(labels: ArrayLike<number>): Fold[] {
  const all = Array.from(labels);
  const distinct = [...new Set(all)].filter((each) => !Number.isNaN(each)).sort((a, b) => a - b);
  if (distinct.length < 2) throw new InputError(`folds must name at least 2 folds, but names ${distinct.length}.`);
  return distinct.map((held) => {
    const fold: Fold = { train: [], test: [] };
    for (let i = 0; i < all.length; i++) (all[i] === held ? fold.test : fold.train).push(i);
    return fold;
  });
}

/** The caller's folds, or `folds` random ones whose sizes differ by at most one. */
export function makeFolds(folds: number | Float64Array, rows: number, seed: number): Fold[] {
  if (typeof folds !== "number") {
    requireCount("folds", folds.length, rows, "rows");
    return foldsFromLabels(folds);
  }
  if (folds > rows) throw new InputError(`folds must be at most the number of rows, ${rows}, but is ${folds}.`);
  const order = seededRandom(seed).permutation(rows);
  return foldsFromLabels(order.map((rank) => rank % folds));
}
