// The task that looks along one chain for a number of clusters.
import { type Arena, clusterWasm } from "../../generated/modules/cluster.js";
import { type Chain, warmControlOf } from "../../run/model.js";
import type { Status } from "../../run/results.js";
import type { Control } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Task } from "../../run/task.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { clusterModel } from "./model.js";
import type { Problem } from "./problem.js";
import { appraiser } from "./score.js";
import type { Fit, Setting } from "./types.js";

export interface Hunt extends Chain<Problem, Setting> {
  clusters: number;
  /** The search may go below the chain's first γ₁, down to 0. */
  openBelow: boolean;
  warmStart: boolean;
}

export interface Trial {
  setting: Setting;
  status: Status;
  /** The number of clusters, less the number wanted. */
  excess: number;
  gain: number;
}

export interface Catch {
  /** The chain's settings in order, and then those that the search added. */
  trials: Trial[];
  /** The one of them that comes first by `compareTrials`, and its fit. */
  best: Trial;
  fit: Fit;
}

/** Fusions within this share of one γ₁ count as simultaneous. */
const RESOLUTION = 1e-5;
const MAX_HALVINGS = 60;

/** The nearest number of clusters comes first, and then the clustering that explains most. */
export function compareTrials(a: Trial, b: Trial): number {
  return Math.abs(a.excess) - Math.abs(b.excess) || b.gain - a.gain;
}

/** Narrows [low, high] until `excess`, the clusters beyond those wanted, is 0 or has no room to be. */
function* bisect(low: number, high: number, excess: (gamma1: number) => Steps<number>): Steps<void> {
  for (let k = 0; k < MAX_HALVINGS && high - low > RESOLUTION * high; k++) {
    const middle = low > 0 ? Math.sqrt(low) * Math.sqrt(high) : high / 4;
    const found = yield* excess(middle);
    if (found === 0) return;
    if (found > 0) low = middle;
    else high = middle;
  }
}

function* hunt(arena: Arena, input: Hunt): Steps<Catch> {
  const { problem, settings, control, clusters, warmStart } = input;
  const warmControl = warmControlOf(input);
  const open = () => clusterModel.open(arena, problem, control);
  const warm = warmStart ? open() : undefined;
  const appraise = appraiser(arena, problem);
  const trials: Trial[] = [];
  const leaders: Omit<Catch, "trials">[] = [];

  function* fitAt(setting: Setting, steering: Control): Steps<Fit> {
    return yield* (warm ?? open())(setting, steering);
  }
  function* attempt(setting: Setting, steering: Control): Steps<number> {
    const fit = yield* arena.scopedSteps(fitAt(setting, steering));
    const excess = fit.clusters - clusters;
    const trial = { setting, status: fit.status, excess, gain: arena.scoped(() => appraise(fit).gain) };
    if (trials.push(trial) === 1 || compareTrials(trial, leaders[0].best) < 0) leaders[0] = { best: trial, fit };
    return excess;
  }

  for (const setting of settings) {
    yield* attempt(setting, warm && trials.length > 0 ? warmControl : control);
    yield 1;
  }
  const past = trials.findIndex(({ excess }) => excess < 0);
  if (leaders[0].best.excess !== 0 && past >= (input.openBelow ? 0 : 1)) {
    const { gamma1: high, gamma2 } = settings[past];
    yield* bisect(settings[past - 1]?.gamma1 ?? 0, high, (gamma1) => attempt({ gamma1, gamma2 }, control));
  }
  return { trials, ...leaders[0] };
}

export const huntTask: Task<Hunt, Catch> = {
  name: "cluster.hunt",
  modules: [clusterWasm],
  run: (input) => withArenaSteps(clusterWasm, (arena) => hunt(arena, input)),
};
