import { choice, flag, integer, list, matrix, number, symmetricMatrix } from "../../core/rules.js";
import { type Input, required, type WithOneOf, withDefault } from "../../core/schema.js";
import { discoveryOptions } from "../../discover/options.js";
import { chainOptions, foldOptions, solverOptions, spacingOptions, startingFit } from "../../run/options.js";
import type { Fit } from "./types.js";

/** The data of any model of a covariance matrix. */
export const sampleOptions = {
  /** The data, with one row for each observation. */
  x: matrix(),
  /** A covariance or correlation matrix, in place of `x`. */
  covariance: symmetricMatrix(),
  /** The number of observations behind `covariance`. */
  sampleSize: integer(1),
  /** Fit the correlation matrix. The results are then on that scale. */
  standardize: withDefault(flag(), false),
};

export const observationOptions = {
  ...sampleOptions,
  /** The data, with one row for each observation. */
  x: matrix({ missing: true }),
  /** For blanks: "pairwise" uses the rows that each pair of columns has, and "omit" the rows that have none. */
  incomplete: choice("pairwise", "omit"),
  /** "rank" fits 2 sin(πρ/6) of Spearman's ρ, for skewed data or outliers. The results are then on that scale. */
  correlation: withDefault(choice("pearson", "rank"), "pearson"),
};

export const dataOptions = {
  ...observationOptions,
  /** Penalise the diagonal too. */
  penalizeDiagonal: withDefault(flag(), false),
  /** A symmetric matrix that multiplies lambda entry by entry. Infinity forces a zero. */
  penaltyWeights: symmetricMatrix({ min: 0, infinite: true }),
};

const lambda = number({ min: 0 });
const alpha = number({ min: 0, max: 1 });

/** One setting of any elastic-net penalty. */
export const penaltyOptions = {
  /** The strength of the penalty. */
  lambda: required(lambda),
  /** The lasso's share of the penalty: 1 is the lasso, and 0 is ridge. */
  alpha: withDefault(alpha, 1),
};

export const fitOptions = {
  ...dataOptions,
  ...penaltyOptions,
  /** An earlier fit to start from. */
  start: startingFit<Fit>("precision"),
  ...solverOptions,
};

/** The grid of any elastic-net penalty. */
export const gridOptions = {
  /** The strengths to try. By default, a log-spaced grid that starts at a very sparse fit. */
  lambdas: list(lambda),
  /** One strength, held fixed. */
  lambda,
  /** The largest strength on the default grid. */
  lambdaMax: number({ above: 0 }),
  ...spacingOptions,
  /** The lasso's shares to try, each with every lambda. */
  alphas: list(alpha),
  /** One share, held fixed: 1 is the lasso, and 0 is ridge. */
  alpha,
};

export const pathOptions = { ...dataOptions, ...gridOptions, ...solverOptions, ...chainOptions };

export const tuneOptions = {
  ...pathOptions,
  /** What to minimise. All but "ebic" are cross-validated. */
  criterion: withDefault(choice("loglik", "penloglik", "aic", "bic", "ebic"), "loglik"),
  /** The extended BIC's extra charge for each edge; 0 gives the ordinary BIC. */
  ebicGamma: withDefault(number({ min: 0 }), 0.5),
  ...foldOptions,
};

export const discoverOptions = {
  ...observationOptions,
  /** Give the refit on the correlation scale. The findings are the same either way. */
  standardize: sampleOptions.standardize,
  /** For blanks: "pairwise", the default, uses the rows that each pair of columns has, and "omit" the rows that have none. */
  incomplete: observationOptions.incomplete,
  ...discoveryOptions,
};

export type DiscoverOptions = WithOneOf<Input<typeof discoverOptions>, "x" | "covariance">;
export type FitOptions = WithOneOf<Input<typeof fitOptions>, "x" | "covariance">;
export type PathOptions = WithOneOf<Input<typeof pathOptions>, "x" | "covariance">;
export type TuneOptions = WithOneOf<Input<typeof tuneOptions>, "x" | "covariance">;
