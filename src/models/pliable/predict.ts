import { type Matrix, withNames } from "../../core/matrix.js";
import { list, matrix } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireCount, requireShape } from "../../core/shapes.js";
import { pliableWasm } from "../../generated/modules/pliable.js";
import { matchDummies } from "../../prepare/dummies.js";
import { earlierFit } from "../../run/options.js";
import { type FieldCheck, matrixOfShape, vectorOfLength } from "../../run/start.js";
import { withArena } from "../../wasm/arena.js";
import type { Coefficients } from "./layout.js";
import { type PredictOptions, predictOptions } from "./options.js";
import { predictions } from "./regression.js";
import type { Fit } from "./types.js";

type Checks = { [Field in keyof Coefficients]: FieldCheck<Coefficients[Field]> };

/** The checks of the coefficients of p predictors, k modifiers and d responses. */
export function coefficientChecks(p: number, k: number, d: number): Checks {
  const interactions = list({ forms: [], check: matrixOfShape(p, k, "to match the predictors and modifiers") });
  return {
    beta: matrixOfShape(p, d, "to match the predictors and responses"),
    theta0: matrixOfShape(k, d, "to match the modifiers and responses"),
    intercept: vectorOfLength(d, "responses"),
    theta(value, name) {
      const theta = interactions.check(value, name);
      requireCount(name, theta.length, d, "responses");
      return theta;
    },
  };
}

/** A fit's coefficients, once they are known to belong together. */
function checkCoefficients(fit: Fit): Coefficients {
  const beta = matrix().check(fit.beta, "fit.beta");
  const checks = coefficientChecks(beta.rows, matrix().check(fit.theta0, "fit.theta0").rows, beta.cols);
  return {
    beta,
    theta0: checks.theta0(fit.theta0, "fit.theta0"),
    theta: checks.theta(fit.theta, "fit.theta"),
    intercept: checks.intercept(fit.intercept, "fit.intercept"),
  };
}

/** Predicts every response of new rows, which are in the original units. */
export function predict(fit: Fit, input: PredictOptions): Matrix {
  const coefficients = checkCoefficients(earlierFit<Fit>("beta").check(fit, "fit"));
  const options = checkOptions(predictOptions, input, "pliable.predict");
  const { beta, theta0 } = coefficients;
  const x = matchDummies("x", options.x, beta.rows, beta.rowNames, fit.categories);
  const z = matchDummies("z", options.z, theta0.rows, theta0.rowNames, fit.zCategories);
  requireShape("z", z, x.rows, z.cols, "to match the rows of x");
  for (const [key, { cols }] of [
    ["means", x],
    ["scales", x],
    ["zMeans", z],
    ["zScales", z],
  ] as const) {
    if (fit[key]) requireCount(`fit.${key}`, fit[key].length, cols, "columns");
  }
  const predicted = withArena(pliableWasm, (arena) =>
    arena.readMatrix(predictions(arena, { ...fit, ...coefficients }, x, z)),
  );
  return withNames(predicted, x.rowNames, beta.colNames);
}
