// The solvers are those of `trend`, which take any number of groups.

import { withNames } from "../../core/matrix.js";
import { type Arena, trendWasm } from "../../generated/modules/trend.js";
import type { ScoredModel } from "../../run/model.js";
import { openCurves } from "../trend/curves.js";
import { heldOutLoss } from "../trend/score.js";
import { missingRows } from "./missing.js";
import { mapPairs } from "./pairs.js";
import type { Problem } from "./problem.js";
import { countSeparated, type Holdout } from "./score.js";
import type { Fit, Setting } from "./types.js";

export const jadeModel: ScoredModel<Problem, Setting, Fit, Holdout> = {
  name: "jade",
  module: trendWasm,

  open(arena: Arena, problem, opening, start) {
    const { y, order, positions, separationTolerance } = problem;
    const curves = openCurves(arena, problem, opening, start);
    return function* (setting, control) {
      const penalties = { lambda: [...(problem.lambda ?? setting.lambda)], gamma: setting.gamma };
      const outcome = yield* curves.solve(penalties, control);
      const fitted = withNames(curves.fitted(), y.rowNames, y.colNames);
      return {
        fitted,
        separated: mapPairs(fitted, (a, b) => Number(Math.abs(a - b) > separationTolerance)),
        separationTolerance,
        positions: positions.slice(),
        order,
        missing: missingRows(problem),
        ...penalties,
        ...outcome,
      };
    };
  },

  scorer: (_, holdout, problem) => (fit) => ({
    score: holdout === "sites" ? countSeparated(fit, problem) : heldOutLoss(holdout, problem.y.data, fit.fitted.data),
  }),
};
