import { type Matrix, withNames } from "../../core/matrix.js";
import { list, matrix, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { matchColumns, requireCount, requireShape } from "../../core/shapes.js";
import { pliableWasm } from "../../generated/modules/pliable.js";
import { earlierFit } from "../../run/options.js";
import { withArena } from "../../wasm/arena.js";
import type { Coefficients } from "./layout.js";
import { type PredictOptions, predictOptions } from "./options.js";
import { predictions } from "./regression.js";
import type { Fit } from "./types.js";

/** A fit's coefficients, once they are known to belong together. */
export function checkCoefficients(name: string, fit: Fit): Coefficients {
  const beta = matrix().check(fit.beta, `${name}.beta`);
  const theta = list(matrix()).check(fit.theta, `${name}.theta`);
  const intercept = vector().check(fit.intercept, `${name}.intercept`);
  const theta0 = matrix().check(fit.theta0, `${name}.theta0`);
  const counts = { theta: theta.length, intercept: intercept.length, "theta0's row": theta0.cols };
  for (const [part, count] of Object.entries(counts)) requireCount(`${name}.${part}`, count, beta.cols, "responses");
  for (const [d, each] of theta.entries()) {
    requireShape(`${name}.theta[${d}]`, each, beta.rows, theta0.rows, "to match beta and theta0");
  }
  return { beta, theta, intercept, theta0 };
}

/** Predicts every response of new rows, which are in the original units. */
export function predict(fit: Fit, input: PredictOptions): Matrix {
  const coefficients = checkCoefficients("fit", earlierFit<Fit>("beta").check(fit, "fit"));
  const options = checkOptions(predictOptions, input, "pliable.predict");
  const { beta, theta0 } = coefficients;
  const x = matchColumns("x", options.x, beta.rows, beta.rowNames);
  const z = matchColumns("z", options.z, theta0.rows, theta0.rowNames);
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
