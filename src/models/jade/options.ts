import { choice, columns, either, integer, labels, list, matrix, number, text, vector } from "../../core/rules.js";
import { type Input, required, withDefault } from "../../core/schema.js";
import { discoveryOptions } from "../../discover/options.js";
import { chainOptions, jobOptions, seedOption, solverOptions, spacingOptions, startingFit } from "../../run/options.js";
import { criterion, curveOptions, interleavedFoldOptions } from "../trend/options.js";
import type { Fit } from "./types.js";

const strength = number({ min: 0 });
const lambda = either(strength, list(strength));

export const pairOptions = {
  /** Rows × pairs of groups, in the order (0, 1), (0, 2), …. It multiplies gamma, and a zero leaves a site unfused. */
  pairWeights: columns({ min: 0 }),
  /** Rows × groups: the variance of each fitted value. A pair then weighs the square root of its sum. */
  fitVariance: matrix({ min: 0 }),
  /** The difference beyond which a pair counts as separated. */
  separationTolerance: withDefault(strength, 1e-3),
};

export const smoothingOptions = {
  /** The strength of the penalty on knots: one, or one for each group. By default it is tuned on the pooled groups. */
  lambda,
  /** The held-out loss by which a default lambda is tuned. */
  lambdaCriterion: criterion,
};

export const dataOptions = {
  /** The data, with a row for each site and a column for each group. Cells may be missing. */
  y: required(matrix({ missing: true })),
  ...curveOptions,
  /** The standard deviation of each cell of y. It may be missing where y is. */
  sds: matrix({ above: 0, missing: true }),
  /** The number of samples behind each group: one, or one for each. */
  sampleSizes: either(number({ above: 0 }), list(number({ above: 0 }))),
  ...pairOptions,
  ...smoothingOptions,
};

export const fitOptions = {
  ...dataOptions,
  /** The strength of the penalty on differences between groups. */
  gamma: required(strength),
  /** An earlier fit to start from. */
  start: startingFit<Fit>("fitted"),
  ...solverOptions,
};

export const gammaOptions = {
  /** The strengths to try. By default 0, and then a log-spaced grid that ends at full fusion. */
  gammas: list(strength),
  /** One strength, held fixed. */
  gamma: strength,
  /** The largest strength on the default grid. */
  gammaMax: number({ above: 0 }),
  ...spacingOptions,
};

export const gridOptions = {
  /** The penalties on knots to try, each with every gamma. */
  lambdas: list(lambda),
  ...gammaOptions,
};

export const pathOptions = { ...dataOptions, ...gridOptions, ...solverOptions, ...chainOptions };

const validationOptions = {
  /** The held-out loss to minimise: squared error, absolute error, or Poisson for counts. */
  criterion,
  ...interleavedFoldOptions,
};

export const tuneOptions = { ...pathOptions, ...validationOptions };

export const regionOptions = {
  /** Join runs that have at most this many fused sites between them. */
  mergeWithin: withDefault(integer(0), 0),
  /** Leave out regions of fewer sites. */
  minSites: withDefault(integer(1), 1),
};

export const windowOptions = {
  /** Where each row lies. */
  positions: required(vector()),
  /** Start a new window after a gap wider than this. */
  maxGap: withDefault(number({ min: 0, infinite: true }), 2000),
  /** Leave out windows of fewer sites. */
  minSites: withDefault(integer(1), 20),
};

export const fitWindowsOptions = {
  ...dataOptions,
  ...windowOptions,
  ...gridOptions,
  ...validationOptions,
  ...solverOptions,
  ...jobOptions,
};

const groups = list(either(number(), text()));

export const countOptions = {
  /** The methylated reads, with a row for each site. */
  counts: required(columns({ min: 0, missing: true })),
  /** All the reads. A cell with none is missing. */
  reads: required(columns({ min: 0, missing: true })),
  /** A group for each column; those of a group are added together. By default each column is a group. */
  groups,
};

export const replicateOptions = {
  /** The data, with a row for each site and a column for each replicate. With `reads`, the methylated counts. */
  y: required(matrix({ missing: true })),
  /** The reads behind each count, for binomial noise. */
  reads: matrix({ min: 0, missing: true }),
  /** How a group's replicates are weighed. It is "binomial" with `reads`, and otherwise "equal" by default. */
  noise: choice("equal", "binomial", "poisson"),
  ...curveOptions,
  ...smoothingOptions,
  ...seedOption,
  ...solverOptions,
  ...jobOptions,
};

export const bootstrapOptions = {
  ...replicateOptions,
  /** A group for each column. By default they are all one group. */
  groups,
  /** The number of times that each group's replicates are drawn again. */
  resamples: withDefault(integer(2, 100_000), 100),
};

export const permuteOptions = {
  ...replicateOptions,
  /** A group for each column. */
  groups: required(groups),
  /** The number of times that the groups are shuffled. */
  permutations: withDefault(integer(1, 100_000), 100),
  ...pairOptions,
  ...gammaOptions,
};

export const discoverOptions = {
  /** The methylated reads, with a row for each site and a column for each sample. */
  counts: matrix({ min: 0, missing: true }),
  /** All the reads, in the same shape. A cell with none is missing. */
  reads: matrix({ min: 0, missing: true }),
  /** Continuous values in place of counts, with a column for each sample. Cells may be missing. */
  y: matrix({ missing: true }),
  /** A group for each sample. Groups are in the order in which they first appear. */
  groups: required(groups),
  /** Where each site lies, in any order. By default 1, 2, …. */
  positions: vector(),
  /** Each site's chromosome, or one for all. */
  chromosomes: labels("text"),
  /** No region spans a gap between sites that is wider than this. */
  maxGap: windowOptions.maxGap,
  ...discoveryOptions,
};

export type DiscoverOptions = Input<typeof discoverOptions>;
export type FitOptions = Input<typeof fitOptions>;
export type PathOptions = Input<typeof pathOptions>;
export type TuneOptions = Input<typeof tuneOptions>;
export type RegionOptions = Input<typeof regionOptions>;
export type WindowOptions = Input<typeof windowOptions>;
export type FitWindowsOptions = Input<typeof fitWindowsOptions>;
export type CountOptions = Input<typeof countOptions>;
export type BootstrapOptions = Input<typeof bootstrapOptions>;
export type PermuteOptions = Input<typeof permuteOptions>;
