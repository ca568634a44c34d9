import type { Found } from "../../../discover/products/index.js";
import { makeTerm } from "../terms.js";
import type { Fit, Term } from "../types.js";

/** The least-squares fit of the findings, as an ordinary fit. */
export function refit(
  { variables, effects, outcome }: Found,
  colNames: string[] | undefined,
  standardize: boolean,
): Fit {
  const predictors = variables.slice(1);
  const [intercept, ...rest] = effects[0];
  const beta = new Float64Array(predictors.length);
  const terms: Term[] = [];
  for (const { a, b, estimate } of rest) {
    const coefficient = standardize ? estimate * variables[a].scale * variables[b].scale : estimate;
    if (b === 0) beta[a - 1] = coefficient;
    else terms.push(makeTerm(a - 1, b - 1, coefficient, colNames));
  }
  return {
    terms: terms.sort((first, second) => first.i - second.i || first.j - second.j),
    intercept: intercept.estimate,
    beta,
    means: Float64Array.from(predictors, ({ mean }) => mean),
    ...(standardize && { scales: Float64Array.from(predictors, ({ scale }) => scale) }),
    ...(colNames && { colNames }),
    lambda: 0,
    ...outcome,
  };
}
