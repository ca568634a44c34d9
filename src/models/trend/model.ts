import { type Arena, trendWasm } from "../../generated/modules/trend.js";
import type { Model } from "../../run/model.js";
import { openCurves } from "./curves.js";
import { curveOf } from "./fits.js";
import type { Problem } from "./problem.js";
import { type Holdout, heldOutLoss } from "./score.js";
import type { Fit, Setting } from "./types.js";

export const trendModel: Model<Problem, Setting, Fit, Holdout> = {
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

  scorer: (_, holdout, problem) => (fit) => ({
    score: heldOutLoss(holdout, problem.y.data, fit.link ?? fit.fitted, problem.family),
  }),
};
