// The automatic λ.
import { InputError } from "../../core/errors.js";
import { makeGrid } from "../../core/grid.js";
import { chooseSetting } from "../../run/inline.js";
import type { Control } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Split } from "../../run/tune.js";
import { defaultLambdas } from "../trend/lambdas.js";
import { trialModel } from "../trend/model.js";
import { type Problem as Curves, observedSites } from "../trend/problem.js";
import type { Criterion, Holdout } from "../trend/score.js";
import { makeSplits, requireCriterion } from "../trend/splits.js";

const FOLDS = 5;

/** How the searches for λ and for the end of the γ grid solve their own fits. */
export interface Probing {
  lambdaCriterion: Criterion;
  probe: Control;
}

/** The groups as one curve, each row their mean by inverse variance. */
function pool({ y, weights, positions, sites, siteOf, order }: Curves): Curves {
  const means = new Float64Array(y.rows);
  const totals = new Float64Array(y.rows);
  for (let cell = 0; cell < weights.length; cell++) {
    if (weights[cell] === 0) continue;
    const row = Math.floor(cell / y.cols);
    totals[row] += weights[cell];
    means[row] += (weights[cell] / totals[row]) * (y.data[cell] - means[row]);
  }
  return { positions, sites, siteOf, order, y: { rows: y.rows, cols: 1, data: means }, weights: totals };
}

/** The folds of the pool: as many as `trend.tune` makes, or one for each inner site if that is fewer. */
export function poolSplits(problem: Curves, { lambdaCriterion }: Probing): (() => Split<Curves, Holdout>)[] {
  const pooled = pool(problem);
  const sites = observedSites(pooled, 0).length;
  const needed = Math.max(problem.order + 2, 4);
  if (sites < needed) {
    throw new InputError(
      `y is observed at ${sites} distinct positions, but tuning lambda needs ${needed}. Give lambda.`,
    );
  }
  requireCriterion(problem, lambdaCriterion);
  return makeSplits(pooled, { criterion: lambdaCriterion, folds: Math.min(FOLDS, sites - 2), margin: 1 });
}

/** An equal share, for each group, of the λ that `trend.tune` chooses for their pool. */
export function* chooseLambda(problem: Curves, probing: Probing): Steps<number[]> {
  const splits = poolSplits(problem, probing);
  const grid = makeGrid([defaultLambdas(pool(problem)).map((lambda) => ({ lambda }))], "lambda");
  const { setting } = yield* chooseSetting(trialModel, { grid, splits, rule: "1se", control: probing.probe });
  return new Array<number>(problem.y.cols).fill(setting.lambda / problem.y.cols);
}
