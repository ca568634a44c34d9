// What `tune` trains and scores on.
import { makeFolds } from "../../core/folds.js";
import { selectRows } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import type { Split } from "../../run/tune.js";
import type { tuneOptions } from "./options.js";
import { type Problem, problemOfRows } from "./problem.js";
import type { Holdout } from "./score.js";

/** The splits of cross-validation. Each learns its own means, scales and main effects. */
export function foldSplits({ x, y }: Problem, options: Checked<typeof tuneOptions>): (() => Split<Problem, Holdout>)[] {
  return makeFolds(options.folds, x.rows, options.seed).map(({ train, test }) => () => ({
    problem: problemOfRows(selectRows(x, train), selectRows(y, train), options),
    holdout: { criterion: "mse", x: selectRows(x, test), y: selectRows(y, test) },
  }));
}

/** The BIC's one split, of all the data. */
export function wholeSplit(problem: Problem): (() => Split<Problem, Holdout>)[] {
  return [() => ({ problem, holdout: { criterion: "bic", x: problem.x, y: problem.y } })];
}
