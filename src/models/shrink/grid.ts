import type { Grid } from "../../core/grid.js";
import type { Checked } from "../../core/schema.js";
import { shrinkWasm } from "../../generated/modules/shrink.js";
import { withArena } from "../../wasm/arena.js";
import { elasticNetGrid, lassoLambdaMax } from "../precision/grid.js";
import type { gridOptions } from "../precision/options.js";
import { isPlain, load } from "./model.js";
import type { Problem } from "./problem.js";
import type { Setting } from "./types.js";

const MIN_RATIO = 0.001;

function lambdaMax(problem: Problem): number {
  const diagonalFrom = isPlain(problem) ? lassoLambdaMax(problem) : 0;
  return diagonalFrom || withArena(shrinkWasm, (arena) => arena.wasm.shrinkLambdaMax(load(arena, problem)));
}

export function shrinkGrid(problem: Problem, options: Checked<typeof gridOptions>): Grid<Setting> {
  return elasticNetGrid(options, { alphas: [1], minRatio: MIN_RATIO, lambdaMax: () => lambdaMax(problem) });
}
