import type { Matrix } from "../../core/matrix.js";
import type { Lines } from "../../discover/products/lines.js";
import type { Discovery as DiscoveryOf, Evidence } from "../../discover/types.js";
import type { Coding } from "../../prepare/regressors.js";
import type { AdmmState, Certified } from "../../run/results.js";

export interface Setting {
  /** One for all the responses, or one for each. */
  lambda: number | number[];
  alpha: number;
  treePenalty: number;
  leafPenalty: number;
}

/** Responses that tend to take up a predictor together. */
export interface TreeNode {
  /** Columns of `y`. */
  responses: number[];
  weight: number;
}

export interface Fit extends Setting, Certified, Coding {
  /** The main effects: predictors × responses. */
  beta: Matrix;
  /** The interactions of each response: predictors × modifiers. */
  theta: Matrix[];
  /** One for each response. */
  intercept: Float64Array;
  /** The modifiers' own effects: modifiers × responses. */
  theta0: Matrix;
  /** The tree that was given, or learnt from `y`. */
  tree: TreeNode[];
  /** With `standardize` or from `discover`, what the predictors were centred by. */
  means?: Float64Array;
  /** With `standardize`, the standard deviations that the predictors were divided by. */
  scales?: Float64Array;
  /** With `standardize` or from `discover`, what the modifiers were centred by. */
  zMeans?: Float64Array;
  /** With `standardize`, the standard deviations that the modifiers were divided by. */
  zScales?: Float64Array;
  /** Present in an ADMM fit. */
  state?: AdmmState;
}

/** A main effect or an interaction that passed its test. `estimate` is its coefficient, for centred x and z. */
export interface Finding extends Evidence {
  response: number;
  predictor: number;
  /** Null for a main effect. */
  modifier: number | null;
  /** Those of the response, the predictor and any modifier, or their indices as text. */
  names: string[];
  /** The estimate, with the response and each variable at unit variance, so that findings can be compared. */
  standardized: number;
}

export interface Discovery extends DiscoveryOf<Finding, Fit> {
  /** The strongest interaction, if there is one, as its plot draws it. */
  strongest?: Lines;
}
