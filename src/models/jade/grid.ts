import type { Checked } from "../../core/schema.js";
import { givenValues } from "../../run/options.js";
import { defaultControl } from "../../run/solve.js";
import type { gridOptions, smoothingOptions } from "./options.js";
import { perGroup } from "./problem.js";
import type { Plan } from "./search.js";

export function makePlan(
  options: Checked<typeof smoothingOptions> & Partial<Checked<typeof gridOptions>>,
  groups: number,
): Plan {
  const { lambdaCriterion, gammaMax, count, minRatio } = options;
  const lambdas = givenValues(options, "lambda", "lambdas")?.map((lambda, k) =>
    perGroup(options.lambdas ? `lambdas[${k}]` : "lambda", lambda, groups),
  );
  const gammas = givenValues(options, "gamma", "gammas", ["gammaMax", "count", "minRatio"]);
  // The probes take the defaults, so that the caller's choice of solver does not move the grid.
  return { lambdas, gammas, gammaMax, count, minRatio, lambdaCriterion, probe: defaultControl() };
}
