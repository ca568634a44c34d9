import { type Grid, makeGrid } from "../../core/grid.js";
import type { Checked } from "../../core/schema.js";
import { givenValues } from "../../run/options.js";
import { defaultLambdas } from "./lambdas.js";
import { requirePenalty } from "./minimum.js";
import type { gridOptions } from "./options.js";
import type { Problem } from "./problem.js";
import type { Setting } from "./types.js";

export function lambdaGrid(problem: Problem, options: Checked<typeof gridOptions>): Grid<Setting> {
  const given = givenValues(options, "lambda", "lambdas", ["lambdaMax", "count", "minRatio"]);
  requirePenalty(problem, given ?? []);
  return makeGrid([(given ?? defaultLambdas(problem, options)).map((lambda) => ({ lambda }))], "lambda");
}
