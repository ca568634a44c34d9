// What `tune` trains and scores on.
import { InputError } from "../../core/errors.js";
import { makeFolds } from "../../core/folds.js";
import { selectRows } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import type { Split } from "../../run/tune.js";
import { heldOutCovariance } from "../precision/sample.js";
import type { tuneOptions } from "./options.js";
import { type Problem, problemOfRows } from "./problem.js";
import type { Holdout } from "./score.js";

export function makeSplits(
  criterion: Holdout["criterion"],
  options: Checked<typeof tuneOptions>,
): (() => Split<Problem, Holdout>)[] {
  const { x, y } = options;
  if (!x) throw new InputError("shrink.tune holds out rows of x, and cannot work from covariance.");
  const scoring = criterion !== "mse" ? { criterion } : y && { criterion, y };
  if (!scoring) throw new InputError('The criterion "mse" needs the responses y.');

  return makeFolds(options.folds, x.rows, options.seed).map(({ train, test }) => () => {
    const problem = problemOfRows(selectRows(x, train), y && selectRows(y, train), options);
    const rows = selectRows(x, test);
    const holdout = scoring.y
      ? { ...scoring, x: rows, y: selectRows(scoring.y, test) }
      : { ...scoring, covariance: heldOutCovariance(rows, problem), size: test.length };
    return { problem, holdout };
  });
}
