import { type Arena, trendWasm } from "../../generated/modules/trend.js";
import type { Model, ScoredModel } from "../../run/model.js";
import type { Outcome } from "../../run/results.js";
import { type Curves, openCurves } from "./curves.js";
import { curveOf } from "./fits.js";
import type { Problem } from "./problem.js";
import { type Holdout, heldOutLoss } from "./score.js";
import type { Fit, Setting } from "./types.js";

export const trendModel: Model<Problem, Setting, Fit> = {
  name: "trend",
  module: trendWasm,

  open(arena: Arena, problem, opening, start) {
    const { y } = problem;
    const from = start && {
      lambda: [start.lambda],
      gamma: 0,
      fitted: { ...y, data: (problem.family && start.link) ?? start.fitted },
      state: start.state,
    };
    const curves = openCurves(arena, problem, opening, from);
    return function* ({ lambda }, control) {
      const outcome = yield* curves.solve({ lambda: [lambda], gamma: 0 }, control);
      return { ...curveOf(problem, curves.fitted().data, curves.knots()), lambda, ...outcome };
    };
  },
};

/** A fit on a fold, which is scored where it lies, before the next is made. */
type Trial = Outcome & Pick<Curves, "readFitted">;

/** For the folds of `tune`, which need no copy of any fit. */
export const trialModel: ScoredModel<Problem, Setting, Trial, Holdout> = {
  name: "trend",
  module: trendWasm,

  open(arena: Arena, problem, opening) {
    const { solve, readFitted } = openCurves(arena, problem, opening);
    return function* ({ lambda }, control) {
      return { ...(yield* solve({ lambda: [lambda], gamma: 0 }, control)), readFitted };
    };
  },

  scorer: (_, holdout, problem) => (trial) => ({
    score: trial.readFitted((theta) => heldOutLoss(holdout, problem.y.data, theta, problem.family)),
  }),
};
