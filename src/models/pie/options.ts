import { choice, flag, list, matrix, number, vector } from "../../core/rules.js";
import { type Input, required, withDefault } from "../../core/schema.js";
import { discoveryOptions } from "../../discover/options.js";
import { withCategories } from "../../prepare/categories.js";
import { incompleteOption } from "../../prepare/regressors.js";
import {
  chainOptions,
  foldOptions,
  seedOption,
  solverOptions,
  spacingOptions,
  startingFit,
} from "../../run/options.js";
import type { Fit } from "./types.js";

export const dataOptions = {
  /** The predictors, with one row for each observation. Columns of words become dummies. */
  x: required(withCategories(matrix({ missing: true }))),
  /** The response. */
  y: required(vector({ missing: true })),
  ...incompleteOption,
  /** With "lasso", a cross-validated lasso of y on x is removed first. */
  mainEffects: withDefault(choice("none", "lasso"), "none"),
  /** Fit on predictors of unit variance. The coefficients are then on that scale. */
  standardize: withDefault(flag(), false),
  ...seedOption,
};

const lambda = number({ min: 0 });

export const fitOptions = {
  ...dataOptions,
  /** The strength of the penalty. */
  lambda: required(lambda),
  /** An earlier fit to start from. */
  start: startingFit<Fit>("terms"),
  ...solverOptions,
};

export const pathOptions = {
  ...dataOptions,
  /** The strengths to try. By default, a log-spaced grid that starts at a fit with no terms. */
  lambdas: list(lambda),
  /** One strength, held fixed. */
  lambda,
  /** The largest strength on the default grid. */
  lambdaMax: number({ above: 0 }),
  ...spacingOptions,
  ...solverOptions,
  ...chainOptions,
};

export const tuneOptions = {
  ...pathOptions,
  /** What to minimise: the BIC of a least-squares refit, or the cross-validated squared error. */
  criterion: withDefault(choice("bic", "mse"), "bic"),
  ...foldOptions,
};

export const discoverOptions = {
  ...dataOptions,
  /** Rows with a blank are left out, with a warning. */
  incomplete: withDefault(incompleteOption.incomplete, "omit"),
  /** Has no effect here: the main effects are always tested. */
  mainEffects: choice("none", "lasso"),
  /** Give the refit for predictors of unit variance. The findings are the same either way. */
  standardize: dataOptions.standardize,
  ...discoveryOptions,
};

export const predictOptions = {
  /** New rows, in the original units. */
  x: required(withCategories(matrix())),
  /** Use the least-squares refit, if the fit has one. */
  refit: withDefault(flag(), true),
};

export type DiscoverOptions = Input<typeof discoverOptions>;
export type FitOptions = Input<typeof fitOptions>;
export type PathOptions = Input<typeof pathOptions>;
export type TuneOptions = Input<typeof tuneOptions>;
export type PredictOptions = Input<typeof predictOptions>;
