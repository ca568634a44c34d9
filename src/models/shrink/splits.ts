// What `tune` trains and scores on.

import { InputError } from "../../core/errors.js";
import { makeFolds } from "../../core/folds.js";
import { type Matrix, selectColumns, selectRows } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import type { Job } from "../../run/job.js";
import type { Split } from "../../run/tune.js";
import { heldOutCovariance } from "../precision/sample.js";
import { idleColumns } from "./doubts.js";
import type { tuneOptions } from "./options.js";
import { type Problem, problemOfRows } from "./problem.js";
import type { Holdout } from "./score.js";

function withoutColumns(x: Matrix, omitted: readonly number[]): Matrix {
  const kept = Array.from({ length: x.cols }, (_, j) => j).filter((j) => !omitted.includes(j));
  return omitted.length === 0 ? x : selectColumns(x, kept);
}

export function makeSplits(
  criterion: Holdout["criterion"],
  options: Checked<typeof tuneOptions>,
  job: Job,
): (() => Split<Problem, Holdout>)[] {
  const { x, y } = options;
  if (!x) throw new InputError("shrink.tune holds out rows of x, and cannot work from covariance.");
  const scoring = criterion !== "mse" ? { criterion } : y && { criterion, y };
  if (!scoring) throw new InputError('The criterion "mse" needs the responses y.');

  const folds = makeFolds(options.folds, x.rows, options.seed);
  const idle = idleColumns(x, folds, options, job);
  return folds.map(({ train, test }, k) => () => {
    const used = withoutColumns(x, idle[k]);
    const problem = problemOfRows(selectRows(used, train), y && selectRows(y, train), options);
    const rows = selectRows(used, test);
    const holdout = scoring.y
      ? { ...scoring, x: rows, y: selectRows(scoring.y, test) }
      : { ...scoring, covariance: heldOutCovariance(rows, problem), size: test.length };
    return { problem, holdout };
  });
}
