import type { Matrix } from "../../core/matrix.js";
import type { Coding } from "../../prepare/regressors.js";
import type { Fit as PrecisionFit } from "../precision/types.js";

export type { Setting } from "../precision/types.js";

/** The regression of y on x that a precision matrix implies, in the data's own units. */
export interface Regression {
  /** ΩΣxy, with a row for each variable and a column for each response. */
  coefficients: Matrix;
  /** One for each response. */
  intercept: Float64Array;
}

export interface Fit extends PrecisionFit, Partial<Regression>, Pick<Coding, "categories"> {
  /** Ω: positive definite and exactly symmetric. */
  precision: Matrix;
  /** AΩB − C, with exact zeros. */
  characteristic: Matrix;
  /** The dual point that proves the gap, from which `start` resumes. Absent where `precision`'s solver ran. */
  multipliers?: Matrix;
}
