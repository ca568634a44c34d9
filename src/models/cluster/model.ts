import { type Arena, clusterWasm } from "../../generated/modules/cluster.js";
import type { Fitter, Model, ScoredModel } from "../../run/model.js";
import type { Certified } from "../../run/results.js";
import type { Control } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { Engine, type Grouping, innerControl } from "./engine.js";
import type { Problem } from "./problem.js";
import { type Appraisal, appraiser } from "./score.js";
import type { Fit, Setting } from "./types.js";

/** Adaptive weights define the objective, so they are found closely whatever the caller's tolerance. */
const PILOT_TOLERANCE = 1e-8;

type Solved = Certified & Pick<Fit, "featureWeights">;

/** Loads a problem. Its fitter leaves each fit's clusters in `engine`. */
function load(arena: Arena, problem: Problem, opening: Control, start?: Fit): [Engine, Fitter<Setting, Solved>] {
  const { featureWeights, share } = problem;
  const engine = new Engine(arena, problem, opening, start);
  const pilotControl = innerControl(opening, PILOT_TOLERANCE);
  const pilot = featureWeights === "adaptive" && new Engine(arena, problem, pilotControl);

  function* adapt(pilot: Engine, gamma1: number): Steps<Float64Array> {
    yield* pilot.solve(gamma1, 0, [], pilotControl);
    return pilot.columnNorms().map((norm) => 1 / norm);
  }

  function* fitter({ gamma1, gamma2 }: Setting, control: Control): Steps<Solved> {
    const adaptive = pilot && gamma2 > 0 ? yield* adapt(pilot, gamma1) : undefined;
    const weights = featureWeights === "adaptive" ? (adaptive ?? []) : featureWeights;
    // A column's norm grows as the root of the number of rows, and an adaptive weight falls as that root.
    const outcome = yield* engine.solve(gamma1, gamma2 * (pilot ? share : Math.sqrt(share)), weights, control);
    return { ...(adaptive && { featureWeights: adaptive }), ...outcome };
  }
  return [engine, fitter];
}

export const clusterModel: Model<Problem, Setting, Fit> = {
  name: "cluster",
  module: clusterWasm,
  open(arena: Arena, problem, opening, start) {
    const [engine, fitter] = load(arena, problem, opening, start);
    return function* ({ gamma1, gamma2 }, control) {
      const solved = yield* fitter({ gamma1, gamma2 }, control);
      return {
        ...engine.clustering(),
        gamma1,
        gamma2,
        ...solved,
        ...(problem.keepsState && { state: engine.state() }),
      };
    };
  },
};

/** The same fits without their centroids, for a search that only scores them. */
export const groupingModel: ScoredModel<Problem, Setting, Grouping & Certified, undefined, Appraisal> = {
  name: "cluster",
  module: clusterWasm,
  open(arena: Arena, problem, opening) {
    const [engine, fitter] = load(arena, problem, opening);
    return function* (setting, control) {
      return { ...(yield* fitter(setting, control)), ...engine.grouping() };
    };
  },
  scorer: (arena: Arena, _, problem) => appraiser(arena, problem),
};
