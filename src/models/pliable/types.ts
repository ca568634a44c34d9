import type { Matrix } from "../../core/matrix.js";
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

export interface Fit extends Setting, Certified {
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
  /** With `standardize`, what the predictors were centred by. */
  means?: Float64Array;
  /** With `standardize`, the standard deviations that the predictors were divided by. */
  scales?: Float64Array;
  /** With `standardize`, what the modifiers were centred by. */
  zMeans?: Float64Array;
  /** With `standardize`, the standard deviations that the modifiers were divided by. */
  zScales?: Float64Array;
  /** Present in an ADMM fit. */
  state?: AdmmState;
}
