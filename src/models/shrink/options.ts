import { choice, columns, either, matrix } from "../../core/rules.js";
import { type Input, required, type WithOneOf } from "../../core/schema.js";
import { withCategories } from "../../prepare/categories.js";
import { incompleteOption } from "../../prepare/regressors.js";
import { chainOptions, foldOptions, solverOptions, startingFit } from "../../run/options.js";
import { gridOptions, penaltyOptions, sampleOptions } from "../precision/options.js";
import type { Fit } from "./types.js";

export const dataOptions = {
  ...sampleOptions,
  /** The data, with one row for each observation. Columns of words become dummies. */
  x: withCategories(matrix({ missing: true })),
  /** Responses to regress on `x`, with one row for each observation. */
  y: columns({ missing: true }),
  ...incompleteOption,
  /** The A of AΩB − C, with a column for each variable. By default, the identity. */
  a: matrix(),
  /** The B of AΩB − C, with a row for each variable, or one made from `x` and `y`. By default, the identity. */
  b: either(columns(), choice("crossCovariance", "crossCovarianceAndIdentity")),
  /** The C of AΩB − C: what AΩB is shrunk toward. By default, zero. */
  c: columns(),
};

export const fitOptions = {
  ...dataOptions,
  ...penaltyOptions,
  /** An earlier fit to start from. */
  start: startingFit<Fit>("precision"),
  ...solverOptions,
};

export const pathOptions = { ...dataOptions, ...gridOptions, ...solverOptions, ...chainOptions };

export const tuneOptions = {
  ...pathOptions,
  /** What to minimise on the held-out rows. By default, "mse" if there is a `y`, and otherwise "loglik". */
  criterion: choice("mse", "loglik", "penloglik", "aic", "bic"),
  ...foldOptions,
};

export const predictOptions = {
  /** New rows, with the fit's columns in their original units. */
  x: required(withCategories(matrix())),
};

export type FitOptions = WithOneOf<Input<typeof fitOptions>, "x" | "covariance">;
export type PathOptions = WithOneOf<Input<typeof pathOptions>, "x" | "covariance">;
export type TuneOptions = WithOneOf<Input<typeof tuneOptions>, "x" | "covariance">;
export type PredictOptions = Input<typeof predictOptions>;
