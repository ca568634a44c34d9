import { type Checked, checkOptions } from "../../core/schema.js";
import { givenValues, solverOptions } from "../../run/options.js";
import { type Control, controlOf } from "../../run/solve.js";
import type { gridOptions, smoothingOptions } from "./options.js";
import { perGroup } from "./problem.js";
import type { Plan } from "./search.js";

/** The default solver at its defaults, so that the caller's choice of solver does not move the grid. */
function probeControl(): Control {
  return controlOf(checkOptions(solverOptions, {}, "jade"));
}

export function makePlan(
  options: Checked<typeof smoothingOptions> & Partial<Checked<typeof gridOptions>>,
  groups: number,
): Plan {
  const { lambdaCriterion, gammaMax, count, minRatio } = options;
  const lambdas = givenValues(options, "lambda", "lambdas")?.map((lambda, k) =>
    perGroup(options.lambdas ? `lambdas[${k}]` : "lambda", lambda, groups),
  );
  const gammas = givenValues(options, "gamma", "gammas", ["gammaMax", "count", "minRatio"]);
  return { lambdas, gammas, gammaMax, count, minRatio, lambdaCriterion, probe: probeControl() };
}
