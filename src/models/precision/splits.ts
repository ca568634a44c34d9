// What `tune` trains and scores on.
import { InputError } from "../../core/errors.js";
import { makeFolds } from "../../core/folds.js";
import { selectRows } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import type { Split } from "../../run/tune.js";
import type { tuneOptions } from "./options.js";
import { type Problem, requireVariance } from "./problem.js";
import { heldOutCovariance, sampleOfRows } from "./sample.js";
import type { Holdout } from "./score.js";

export function makeSplits(problem: Problem, options: Checked<typeof tuneOptions>): (() => Split<Problem, Holdout>)[] {
  const { x, criterion, standardize } = options;
  if (criterion === "ebic") {
    if (problem.size === undefined) throw new InputError('The criterion "ebic" needs sampleSize beside covariance.');
    return [() => ({ problem, holdout: { criterion, gamma: options.ebicGamma } })];
  }
  if (!x) throw new InputError(`The criterion "${criterion}" holds out rows of x. With covariance, use "ebic".`);

  return makeFolds(options.folds, x.rows, options.seed).map(({ train, test }, fold) => {
    for (let j = 0; j < x.cols; j++) {
      const first = x.data[train[0] * x.cols + j];
      if (train.every((i) => x.data[i * x.cols + j] === first)) requireVariance(problem, j, ` outside fold ${fold}`);
    }
    return () => {
      const training = sampleOfRows(selectRows(x, train), standardize);
      const covariance = heldOutCovariance(selectRows(x, test), training);
      return { problem: { ...problem, ...training }, holdout: { criterion, covariance, size: test.length } };
    };
  });
}
