import { choice, either, flag, group, integer, list, matrix, number, vector } from "../../core/rules.js";
import { type Input, required, withDefault } from "../../core/schema.js";
import { discoveryOptions } from "../../discover/options.js";
import { chainOptions, earlierFit, foldOptions, solverOptions, spacingOptions } from "../../run/options.js";
import { edgeList } from "./edges.js";
import type { Fit } from "./types.js";

export const graphOptions = {
  /** The number of nearest neighbours that each row is linked to. */
  k: withDefault(integer(1), 5),
  /** The decay of the weights exp(−phi d²/p). By default 0.5, or less where the data's units would make weights vanish; 3 for local weights. */
  phi: number({ min: 0 }),
  /** "local" measures each edge against the spacing of the rows at its ends, which suits curved groups. */
  weights: withDefault(choice("global", "local"), "global"),
  /** Measure distances on this many principal components, or with "auto" on those that stand above the noise. */
  components: either(integer(1), choice("auto")),
  /** Join a graph that is in pieces, by the shortest edges that do so. */
  connect: withDefault(flag(), true),
};

const rowOptions = {
  /** The data, with one row for each thing to cluster. */
  x: required(matrix({ missing: true })),
  /** Measure distances on columns of unit variance. */
  standardize: withDefault(flag(), false),
  /** For blanks: "omit" leaves out the rows that have any, and labels them −1. */
  incomplete: choice("omit"),
};

export const neighborsOptions = { ...rowOptions, ...graphOptions };

export const dataOptions = {
  ...rowOptions,
  /** The graph, as rows [i, j, weight] that count from 0. By default, that of the nearest neighbours. */
  edges: edgeList(),
  /** The graph, as a weight for every pair of rows in the order (0, 1), (0, 2), …, (1, 2), … */
  pairWeights: vector({ min: 0 }),
  /** Settings for the default graph. */
  neighbors: group(graphOptions),
  /** What multiplies gamma2 for each column, or "adaptive" for the inverse column norms of the fit without gamma2. */
  featureWeights: either(vector({ min: 0, infinite: true }), choice("adaptive")),
};

export const methodOptions = {
  ...solverOptions,
  /** The solver: the fastest, the alternating minimisation algorithm, or ADMM. */
  method: choice("auto", "ama", "admm"),
  /** Settings for AMA. Giving any selects that solver. */
  ama: group({
    /** The step size. An edge never takes more than is safe, 1 / the sum of its ends' degrees, which is the default. */
    step: number({ above: 0 }),
  }),
};

const gamma = number({ min: 0 });

export const fitOptions = {
  ...dataOptions,
  /** The strength with which rows are fused. */
  gamma1: required(gamma),
  /** The strength with which features are dropped. */
  gamma2: withDefault(gamma, 0),
  /** An earlier fit to start from. */
  start: earlierFit<Fit>("centroids"),
  ...methodOptions,
};

export const gridOptions = {
  /** The fusion strengths to try. By default, a log-spaced grid that ends with all connected rows fused. */
  gamma1s: list(gamma),
  /** One fusion strength, held fixed. */
  gamma1: gamma,
  /** The largest fusion strength on the default grid. */
  gamma1Max: number({ above: 0 }),
  ...spacingOptions,
  /** The feature penalties to try, each with every gamma1. By default 0 for a path, and six values for tuning. */
  gamma2s: list(gamma),
  /** One feature penalty, held fixed. */
  gamma2: gamma,
};

export const pathOptions = { ...dataOptions, ...gridOptions, ...methodOptions, ...chainOptions };

export const tuneOptions = {
  ...pathOptions,
  /** The number of clusters to find. Without it, the most stable clustering is chosen. */
  clusters: integer(1),
  /** What to minimise: the distance from `clusters`, or the disagreement between resampled fits. */
  criterion: choice("clusters", "stability"),
  ...foldOptions,
  /** The number of bootstrap samples, or a fold number for each row, to leave out one fold at a time. */
  folds: foldOptions.folds,
};

export const discoverOptions = {
  /** The data, with one row for each thing to cluster. */
  x: rowOptions.x,
  /** Measure distances on columns of equal spread. By default, only where their spreads differ widely. */
  standardize: flag(),
  /** For blanks: "omit", the default, leaves out the rows that have any, and labels them −1. */
  incomplete: rowOptions.incomplete,
  /** The number of clusters to find. Without it, there are as many as the data show, which may be one. */
  clusters: integer(1),
  ...discoveryOptions,
};

export const predictOptions = {
  /** The rows to label, in the units of the fit's data. */
  x: required(matrix()),
};

export const dendrogramOptions = {
  /** Which fits to use, where the path has several feature penalties. */
  gamma2: gamma,
};

export type DiscoverOptions = Input<typeof discoverOptions>;
export type FitOptions = Input<typeof fitOptions>;
export type PathOptions = Input<typeof pathOptions>;
export type TuneOptions = Input<typeof tuneOptions>;
export type NeighborsOptions = Input<typeof neighborsOptions>;
export type PredictOptions = Input<typeof predictOptions>;
export type DendrogramOptions = Input<typeof dendrogramOptions>;
