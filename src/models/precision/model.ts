import { type Arena, precisionWasm } from "../../generated/modules/precision.js";
import type { Model, ScoredModel } from "../../run/model.js";
import type { Problem } from "./problem.js";
import { countEdges, extendedBic, type Holdout, likelihoodScorer, type Trial } from "./score.js";
import { openPrecision, openTrials } from "./solvers.js";
import type { Fit, Setting } from "./types.js";

export const precisionModel: Model<Problem, Setting, Fit> = {
  name: "precision",
  module: precisionWasm,
  open: openPrecision,
};

/** What `tune` scores: fits that are spared their inverse, and memory of their own. */
export const trialModel: ScoredModel<Problem, Setting, Trial, Holdout> = {
  ...precisionModel,
  open: openTrials,

  scorer(arena: Arena, holdout, problem) {
    if (holdout.criterion === "ebic")
      return (fit) => ({ score: extendedBic(fit, Number(problem.size), holdout.gamma) });
    const score = likelihoodScorer(arena, holdout, problem, ({ precision }) => precision.rows + countEdges(precision));
    return (fit) => ({ score: score(fit) });
  },
};
