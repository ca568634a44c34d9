import type { Lines } from "../../discover/products/lines.js";
import type { Discovery as DiscoveryOf, Evidence } from "../../discover/types.js";
import type { Coding } from "../../prepare/regressors.js";
import type { AdmmState, Certified } from "../../run/results.js";

export interface Setting {
  lambda: number;
}

/** A product of two centred variables, with `i` ≤ `j`. */
export interface Term {
  i: number;
  j: number;
  /** The entry Ωᵢⱼ. */
  value: number;
  /** What multiplies xᵢxⱼ: `value` for a square, and twice `value` otherwise. */
  coefficient: number;
  /** The names of variables `i` and `j`, if the columns have names. */
  names?: [string, string];
}

/** The chosen terms, with coefficients that are not shrunk. */
export interface Refit {
  terms: Term[];
  intercept: number;
  /** Whether the tuning scored this, as "bic" does, or else the penalised fit, as "mse" does. */
  validated?: boolean;
}

export interface Fit extends Setting, Certified, Pick<Coding, "categories"> {
  /** The nonzero entries of Ω on or above the diagonal, by `i` and then by `j`. */
  terms: Term[];
  /** The prediction at `means`. */
  intercept: number;
  /** The main effects of the centred variables: zeros without `mainEffects`. */
  beta: Float64Array;
  /** What the variables were centred by. */
  means: Float64Array;
  /** With `standardize`, the standard deviations that the variables were divided by. */
  scales?: Float64Array;
  /** The variables' names, if the columns have them. */
  colNames?: string[];
  /** Present in a tuned fit. */
  refit?: Refit;
  /** Present in an ADMM fit. */
  state?: AdmmState;
}

/** A main effect or a product that passed its test. `estimate` is its coefficient, for centred predictors. */
export interface Finding extends Evidence {
  i: number;
  /** At least `i`, or null for a main effect. */
  j: number | null;
  /** Those of its one or two variables, or their indices as text. */
  names: string[];
  /** The estimate, with the response and each variable at unit variance, so that findings can be compared. */
  standardized: number;
}

export interface Discovery extends DiscoveryOf<Finding, Fit> {
  /** The strongest interaction, if there is one, as its plot draws it. */
  strongest?: Lines;
}
