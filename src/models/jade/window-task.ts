// One window's whole analysis, as a task.
import { trendWasm } from "../../generated/modules/trend.js";
import { chooseSetting } from "../../run/inline.js";
import type { Control } from "../../run/solve.js";
import { countedAs, type Steps } from "../../run/steps.js";
import type { Task } from "../../run/task.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { type Folding, makeSplits } from "../trend/splits.js";
import { jadeModel } from "./model.js";
import type { Problem } from "./problem.js";
import { gammaGrid, type Plan, withOwnLambdas } from "./search.js";
import type { Fit } from "./types.js";

export interface WindowWork {
  problem: Problem;
  plan: Plan;
  /** Absent when the plan has only one setting. */
  folding: Folding | undefined;
  rule: "min" | "1se";
  control: Control;
}

interface Analysis {
  fit: Fit;
  /** Whether every fit on the folds succeeded. */
  sound: boolean;
}

function* analyze({ problem, plan, folding, rule, control }: WindowWork): Steps<Analysis> {
  const grid = yield* gammaGrid(problem, plan);
  const splits = folding && (yield* withOwnLambdas(makeSplits(problem, folding), plan));
  const { setting, sound } = splits
    ? yield* chooseSetting(jadeModel, { grid, splits, rule, control })
    : { setting: grid.settings[0], sound: true };
  return {
    fit: yield* withArenaSteps(trendWasm, (arena) => jadeModel.open(arena, problem, control)(setting, control)),
    sound,
  };
}

export const windowTask: Task<WindowWork, Analysis> = {
  name: "jade.window",
  modules: [trendWasm],
  run: (work) => countedAs(1, analyze(work)),
};
