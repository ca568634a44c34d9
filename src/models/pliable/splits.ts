// What `tune` trains and scores on.
import { makeFolds } from "../../core/folds.js";
import { selectRows } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import type { Split } from "../../run/tune.js";
import type { tuneOptions } from "./options.js";
import { type Problem, problemOfRows } from "./problem.js";
import type { Holdout } from "./score.js";

/** Each split learns its own scales and, unless one was given, its own tree. */
export function makeSplits(
  { x, z, y }: Problem,
  options: Checked<typeof tuneOptions>,
): (() => Split<Problem, Holdout>)[] {
  const part = (rows: number[]): Holdout => ({
    x: selectRows(x, rows),
    z: selectRows(z, rows),
    y: selectRows(y, rows),
  });
  return makeFolds(options.folds, x.rows, options.seed).map(({ train, test }) => () => ({
    problem: problemOfRows(part(train), options),
    holdout: part(test),
  }));
}
