import type { Discovery as DiscoveryOf, Evidence } from "../../discover/types.js";
import type { AdmmState, Certified } from "../../run/results.js";

export interface Setting {
  lambda: number;
}

export interface Curve {
  /**
   * One value for each row of the data, in the caller's order: θ, or for "poisson" the expected count in the row's
   * exposure, or for "binomial" the chance of success.
   */
  fitted: Float64Array;
  /** The position of each row. */
  positions: Float64Array;
  /** The degree of the polynomial pieces. */
  order: number;
  /** The rows of Dθ that are not zero, ascending. Row r spans the sorted distinct positions r to r + order + 1. */
  knots: number[];
  /** For each knot, the last position on the piece that ends there. */
  knotPositions: number[];
  /** The degrees of freedom: the number of knots, plus order + 1. */
  df: number;
  /** Present unless it is "gaussian". */
  family?: "poisson" | "binomial";
  /** With `family`, θ: the log of the rate, or of the odds. */
  link?: Float64Array;
  /** Present if the positions were dates. They are then days since 1970-01-01 in UTC. */
  dates?: true;
}

export interface Fit extends Setting, Curve, Certified {
  /** Present in an ADMM fit. */
  state?: AdmmState;
}

/** A change that passed its test. `estimate` is the jump in θ's level, slope, or second or third derivative. */
export interface Finding extends Evidence {
  /** Where the new piece starts. */
  position: number;
  /** The ends of a 95% interval for `position`. */
  earliest: number;
  latest: number;
  /** `position` as an ISO date, if the positions were dates. */
  date?: string;
}

export interface Discovery extends DiscoveryOf<Finding, Fit> {
  /** The correlation of the noise at neighbouring positions, which the tests allow for. */
  autocorrelation: number;
  /** The rows that were left out as outliers. */
  outliers: number[];
}
