import type { Matrix } from "../../core/matrix.js";
import type { Discovery as DiscoveryOf, Evidence } from "../../discover/types.js";
import type { Certified } from "../../run/results.js";

export interface Setting {
  gamma1: number;
  gamma2: number;
}

/** The edges' variables, with a row for each edge in the order of the graph. `start` resumes from them. */
export interface State {
  /** Aᵢ − Aⱼ, which is exactly zero within a cluster. */
  differences: Matrix;
  /** The dual variables. Each row's norm is at most γ₁ times its edge's weight. */
  multipliers: Matrix;
  /** ADMM's step size. */
  rho?: number;
}

export interface Fit extends Setting, Certified {
  /** Each row's centroid, in the units of `x`. */
  centroids: Matrix;
  /** Each row's cluster, numbered from 0 in order of appearance; −1 for a row that was left out. Labels are equal exactly when centroids are. */
  labels: Int32Array;
  /** The number of clusters. */
  clusters: number;
  /** The columns in which the centroids differ, ascending. */
  features: Int32Array;
  /** The weights that `featureWeights: "adaptive"` found, when `gamma2` is above 0. */
  featureWeights?: Float64Array;
  /** With `standardize`, the standard deviations that the columns were divided by. */
  scales?: Float64Array;
  /** Present in every result of `fit`, and with ADMM or AMA in those of `path` and `tune` too. */
  state?: State;
  /** From `discover`: where it placed the rows. `predict` gives a new row the label of the nearest there. */
  embedding?: Embedding;
}

/** A row's place is its difference from `center`, divided by any `scales` of the fit, along each of `directions`. */
export interface Embedding {
  center: Float64Array;
  /** A row for each coordinate. */
  directions: Matrix;
  /** The place of each row of `x`. */
  points: Matrix;
}

/** A column that tells the clusters apart. `estimate` is the share of its variance that lies between them. */
export interface Finding extends Evidence {
  feature: number;
  /** The column's name, or its index as text. */
  name: string;
}

export interface Discovery extends DiscoveryOf<Finding, Fit> {
  /** Against a single cluster: a density with one mode. */
  pValue: number;
  /** The rows that lie far from all others. They had no part in finding the clusters, and have the label of the nearest. */
  strays: Int32Array;
}

/** Two nodes of a dendrogram that become one. With n rows, node i < n is row i, and node n + m is merge m. */
export interface Merge {
  left: number;
  right: number;
  /** The γ₁ from which the two stay together. */
  height: number;
  /** The number of rows below. */
  size: number;
}

export interface Dendrogram {
  /** By ascending height. Clusters that meet at one γ₁ merge in pairs, at the same height. */
  merges: Merge[];
  /** The nodes that are never merged: one for each cluster at the largest γ₁. */
  roots: number[];
  /** The rows from left to right, so that no branches cross. */
  order: number[];
  /** How many times a cluster on the path later came apart. */
  splits: number;
  rowNames?: string[];
}
