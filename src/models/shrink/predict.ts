import { InputError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { matrix, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { shrinkWasm } from "../../generated/modules/shrink.js";
import { matchDummies } from "../../prepare/dummies.js";
import { withArena } from "../../wasm/arena.js";
import { type PredictOptions, predictOptions } from "./options.js";
import { predictions } from "./regression.js";
import type { Fit } from "./types.js";

/** The responses predicted for new rows, with a column for each. The fit must have been given `y`. */
export function predict(fit: Pick<Fit, "coefficients" | "intercept" | "categories">, input: PredictOptions): Matrix {
  if (!fit?.coefficients) throw new InputError("shrink.predict needs a fit that was given y, and so has coefficients.");
  const coefficients = matrix().check(fit.coefficients, "fit.coefficients");
  const intercept = vector().check(fit.intercept, "fit.intercept");
  requireCount("fit.intercept", intercept.length, coefficients.cols, "responses");
  const { x } = checkOptions(predictOptions, input, "shrink.predict");
  const rows = matchDummies("x", x, coefficients.rows, coefficients.rowNames, fit.categories);
  return withArena(shrinkWasm, (arena) => predictions(arena, { coefficients, intercept }, rows));
}
