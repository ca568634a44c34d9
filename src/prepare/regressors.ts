// The data of a regression as its solvers take it: complete rows, and dummies for words.

import { copyOf } from "../core/copy.js";
import type { Categorical, Matrix } from "../core/matrix.js";
import { choice } from "../core/rules.js";
import { unused } from "../run/unused.js";
import { type Category, learnDummies } from "./dummies.js";
import { CompleteRows, refuseBlanks } from "./incomplete.js";

export const incompleteOption = {
  /** "omit" leaves out the rows that have a blank. */
  incomplete: choice("omit"),
};

/** What a fit remembers of columns of words. */
export interface Coding {
  /** The columns of `x` that were coded as dummies, if any were. */
  categories?: Category[];
  /** The same for `z`. */
  zCategories?: Category[];
}

interface Regressors {
  x: Categorical | undefined;
  z?: Categorical;
  y: Matrix | Float64Array | undefined;
  folds?: number | Float64Array;
  incomplete: "omit" | undefined;
}

export interface Prepared<Options> {
  options: Options;
  coding: Coding;
  warnings: string[];
}

/** The options with their data so prepared. The levels are learnt from the rows that are kept. */
export function prepareRegressors<Options extends Regressors>(options: Options): Prepared<Options> {
  const { x, z, y, folds, incomplete } = options;
  if (!x) return { options, coding: {}, warnings: unused({ incomplete }, "on a covariance matrix", "incomplete") };
  if (!incomplete) refuseBlanks({ x, z, y });
  const complete = incomplete && new CompleteRows({ x, z, y });
  const [predictors, modifiers] = Object.entries({ x, z }).map(
    ([name, given]) => given && learnDummies(name, { ...given, ...complete?.matrix(given) }),
  );
  const kept = complete && {
    y: y instanceof Float64Array ? complete.vector("y", y) : y && complete.matrix(y),
    ...(folds && { folds: complete.folds(folds) }),
  };
  return {
    options: { ...options, ...kept, x: predictors?.matrix, ...(modifiers && { z: modifiers.matrix }) },
    coding: {
      ...(predictors?.categories.length && { categories: predictors.categories }),
      ...(modifiers?.categories.length && { zCategories: modifiers.categories }),
    },
    warnings: complete?.warnings ?? [],
  };
}

/** A fit, with a copy of the coding. */
export function coded<Fit extends object>(fit: Fit, coding: Coding): Fit {
  return { ...fit, ...copyOf(coding) };
}
