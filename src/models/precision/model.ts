import { type Arena, precisionWasm } from "../../generated/modules/precision.js";
import type { Model } from "../../run/model.js";
import type { Problem } from "./problem.js";
import { countEdges, extendedBic, type Holdout, likelihoodScorer } from "./score.js";
import { openPrecision } from "./solvers.js";
import type { Fit, Setting } from "./types.js";

export const precisionModel: Model<Problem, Setting, Fit, Holdout> = {
  name: "precision",
  module: precisionWasm,

  open: openPrecision,

  scorer(arena: Arena, holdout, problem) {
    if (holdout.criterion === "ebic")
      return (fit) => ({ score: extendedBic(fit, Number(problem.size), holdout.gamma) });
    const score = likelihoodScorer(arena, holdout, problem, ({ precision }) => precision.rows + countEdges(precision));
    return (fit) => ({ score: score(fit) });
  },
};
