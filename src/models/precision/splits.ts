// What `tune` trains and scores on.

import { InputError } from "../../core/errors.js";
import { makeFolds } from "../../core/folds.js";
import { type Matrix, selectRows } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import type { Split } from "../../run/tune.js";
import { correlationsOf, heldOutPairwise, sampleOfCorrelations } from "./correlations.js";
import type { tuneOptions } from "./options.js";
import { type Problem, requireVariance } from "./problem.js";
import { isPlain, type Observations } from "./rows.js";
import { heldOutCovariance, type Sample, sampleOfRows } from "./sample.js";
import type { Holdout } from "./score.js";

/** Fewer rows have no rank correlation but ±1. */
const FEWEST_RANKED = 3;

/** With fewer variables a fit is mostly set-up, and solving the contenders again costs what loose fits save. */
const FEWEST_LOOSENED = 30;
const LOOSEST = 0.01;

/**
 * The tolerance for settings that cannot win. A parameter that fits only noise lowers the objective by 1/n on
 * average (Wilks 1938), so this allows each variable an error as large as one false edge. A criterion that counts
 * the edges gets none, since they are the last thing to settle.
 */
export function looseToleranceOf({ s, size }: Problem, criterion: string): number | undefined {
  if (["aic", "bic", "ebic"].includes(criterion)) return undefined;
  return size === undefined || s.rows < FEWEST_LOOSENED ? undefined : Math.min(1 / size, LOOSEST);
}

/** The sample to train on, and the held-out rows' moments on its scale. Ranks have only their own scale. */
function splitRows(
  train: Matrix,
  test: Matrix,
  { standardize, correlation }: Observations,
  plain: boolean,
): { training: Sample; covariance: Matrix } {
  if (plain) {
    const training = sampleOfRows(train, standardize);
    return { training, covariance: heldOutCovariance(test, training) };
  }
  const training = sampleOfCorrelations(correlationsOf(train, correlation), standardize);
  if (correlation === "pearson") return { training, covariance: heldOutPairwise(test, training) };
  const { r } = correlationsOf(test, "rank");
  for (let j = 0; j < r.rows; j++) r.data[j * r.cols + j] = 1;
  return { training, covariance: r };
}

export function makeSplits(problem: Problem, options: Checked<typeof tuneOptions>): (() => Split<Problem, Holdout>)[] {
  const { x, criterion } = options;
  if (criterion === "ebic") {
    if (problem.size === undefined) throw new InputError('The criterion "ebic" needs sampleSize beside covariance.');
    return [() => ({ problem, holdout: { criterion, gamma: options.ebicGamma } })];
  }
  if (!x) throw new InputError(`The criterion "${criterion}" holds out rows of x. With covariance, use "ebic".`);

  const plain = isPlain(x, options);
  return makeFolds(options.folds, x.rows, options.seed).map(({ train, test }, fold) => {
    if (options.correlation === "rank" && test.length < FEWEST_RANKED) {
      throw new InputError(`Rank correlations need ${FEWEST_RANKED} rows in each fold. Lower the option folds.`);
    }
    for (let j = 0; j < x.cols; j++) {
      const values = train.map((i) => x.data[i * x.cols + j]).filter((value) => !Number.isNaN(value));
      if (values.every((value) => value === values[0])) requireVariance(problem, j, ` outside fold ${fold}`);
    }
    return () => {
      const { training, covariance } = splitRows(selectRows(x, train), selectRows(x, test), options, plain);
      return { problem: { ...problem, ...training }, holdout: { criterion, covariance, size: test.length } };
    };
  });
}
