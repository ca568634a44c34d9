import { choice, integer, list, number, vector } from "../../core/rules.js";
import { type Input, required, withDefault } from "../../core/schema.js";
import { chainOptions, foldOptions, solverOptions, spacingOptions, startingFit } from "../../run/options.js";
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
  ...curveOptions,
  /** The weight of each observation, such as its inverse variance. */
  weights: vector({ min: 0 }),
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
  /** The held-out loss to minimise: squared error, absolute error, or Poisson for counts. */
  criterion,
  ...interleavedFoldOptions,
};

export const predictOptions = {
  /** Where to evaluate the curve. */
  positions: required(vector()),
};

export type FitOptions = Input<typeof fitOptions>;
export type PathOptions = Input<typeof pathOptions>;
export type TuneOptions = Input<typeof tuneOptions>;
export type PredictOptions = Input<typeof predictOptions>;
