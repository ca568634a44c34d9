import { choice, flag, integer, list, number, vector } from "../../core/rules.js";
import { type Input, required, withDefault } from "../../core/schema.js";
import { discoveryOptions } from "../../discover/options.js";
import { chainOptions, foldOptions, solverOptions, spacingOptions, startingFit } from "../../run/options.js";
import { positions } from "./dates.js";
import type { Fit } from "./types.js";

export const curveOptions = {
  /** Where each row lies. Any order and ties are allowed; by default 1, 2, …. */
  positions: vector(),
  /** The degree of the polynomial pieces, from 0 (steps) to 3 (cubics). */
  order: withDefault(integer(0, 3), 2),
};

export const dataOptions = {
  /** The observations. A missing one still gets a fitted value. */
  y: required(vector({ missing: true })),
  /** Where each row lies, as numbers or as dates, which count in days. Any order and ties are allowed; by default 1, 2, …. */
  positions: positions(),
  /** The degree of the polynomial pieces, from 0 (steps) to 3 (cubics). */
  order: curveOptions.order,
  /** The weight of each observation, such as its inverse variance. */
  weights: vector({ min: 0 }),
  /** What y is: measurements, counts, or numbers of successes. The pieces are then polynomials in the mean, its log or the log odds. */
  family: withDefault(choice("gaussian", "poisson", "binomial"), "gaussian"),
  /** For "poisson": the time or population behind each count. */
  exposure: vector({ min: 0, missing: true }),
  /** For "binomial": the number of trials in each row; by default 1. */
  trials: vector({ min: 0, missing: true }),
};

const lambda = number({ min: 0 });

export const fitOptions = {
  ...dataOptions,
  /** The strength of the penalty on knots. */
  lambda: required(lambda),
  /** An earlier fit to start from. */
  start: startingFit<Fit>("fitted"),
  ...solverOptions,
};

export const gridOptions = {
  /** The strengths to try. By default, a log-spaced grid from no knots to nearly the data. */
  lambdas: list(lambda),
  /** One strength, held fixed. */
  lambda,
  /** The largest strength on the default grid. */
  lambdaMax: number({ above: 0 }),
  ...spacingOptions,
};

export const pathOptions = { ...dataOptions, ...gridOptions, ...solverOptions, ...chainOptions };

export const criterion = withDefault(choice("mse", "abs", "poisson"), "mse");

export const interleavedFoldOptions = {
  ...foldOptions,
  /** Choose the strongest penalty within one standard error of the lowest score, or the lowest score. */
  rule: withDefault(choice("min", "1se"), "1se"),
};

export const tuneOptions = {
  ...pathOptions,
  /** The held-out loss to minimise. By default it is "mse", or for counts and proportions their family's "deviance". */
  criterion: choice("mse", "abs", "poisson", "deviance"),
  ...interleavedFoldOptions,
  /** For autocorrelated noise: deal the folds blocks of about √n neighbouring positions, and not single ones. */
  blocks: withDefault(flag(), false),
};

export const discoverOptions = {
  ...dataOptions,
  /** What changes: 0 the level, 1 the slope, 2 the curvature. By default, the one of those that fits best. */
  order: integer(0, 3),
  /** Leave out runs of up to three values that lie far from their neighbours, or keep them. */
  outliers: withDefault(choice("omit", "keep"), "omit"),
  ...discoveryOptions,
};

export const predictOptions = {
  /** Where to evaluate the curve. */
  positions: required(positions()),
  /** For a "poisson" fit: the exposure at each position. Without it, the result is the rate. */
  exposure: vector({ min: 0 }),
};

export type DiscoverOptions = Input<typeof discoverOptions>;
export type FitOptions = Input<typeof fitOptions>;
export type PathOptions = Input<typeof pathOptions>;
export type TuneOptions = Input<typeof tuneOptions>;
export type PredictOptions = Input<typeof predictOptions>;
