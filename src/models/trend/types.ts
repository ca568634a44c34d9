import type { AdmmState, Certified } from "../../run/results.js";

export interface Setting {
  lambda: number;
}

export interface Fit extends Setting, Certified {
  /** θ, one value for each row of the data, in the caller's order. */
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
  /** Present in an ADMM fit. */
  state?: AdmmState;
}
