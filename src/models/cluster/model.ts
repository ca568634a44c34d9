import { type Arena, clusterWasm } from "../../generated/modules/cluster.js";
import type { Model } from "../../run/model.js";
import type { Steps } from "../../run/steps.js";
import { Engine, innerControl } from "./engine.js";
import type { Problem } from "./problem.js";
import { type Appraisal, appraiser } from "./score.js";
import type { Fit, Setting } from "./types.js";

/** Adaptive weights define the objective, so they are found closely whatever the caller's tolerance. */
const PILOT_TOLERANCE = 1e-8;

export const clusterModel: Model<Problem, Setting, Fit, undefined, Appraisal> = {
  name: "cluster",
  module: clusterWasm,

  open(arena: Arena, problem, opening, start) {
    const { featureWeights, share } = problem;
    const engine = new Engine(arena, problem, opening, start);
    const pilotControl = innerControl(opening, PILOT_TOLERANCE);
    const pilot = featureWeights === "adaptive" && new Engine(arena, problem, pilotControl);

    function* adapt(pilot: Engine, gamma1: number): Steps<Float64Array> {
      yield* pilot.solve(gamma1, 0, [], pilotControl);
      return pilot.columnNorms().map((norm) => 1 / norm);
    }

    return function* ({ gamma1, gamma2 }, control) {
      const adaptive = pilot && gamma2 > 0 ? yield* adapt(pilot, gamma1) : undefined;
      const weights = featureWeights === "adaptive" ? (adaptive ?? []) : featureWeights;
      // A column's norm grows as the root of the number of rows, and an adaptive weight falls as that root.
      const outcome = yield* engine.solve(gamma1, gamma2 * (pilot ? share : Math.sqrt(share)), weights, control);
      return {
        ...engine.clustering(),
        ...(adaptive && { featureWeights: adaptive }),
        gamma1,
        gamma2,
        ...outcome,
        ...(problem.keepsState && { state: engine.state() }),
      };
    };
  },

  scorer: (arena: Arena, _, problem) => appraiser(arena, problem),
};
