import type { Matrix } from "../../core/matrix.js";
import type { Discovery as DiscoveryOf, Evidence } from "../../discover/types.js";
import type { AdmmState, Certified } from "../../run/results.js";

export interface Setting {
  lambda: number;
  alpha: number;
}

export interface Fit extends Setting, Certified {
  /** Ω: positive definite and exactly symmetric, with exact zeros. */
  precision: Matrix;
  /** The inverse of `precision`. */
  covariance: Matrix;
  /** With `standardize`, the standard deviations that the variables were divided by. */
  scales?: Float64Array;
  /** −(n/2)(tr(SΩ) − log det Ω), when n is known. */
  logLikelihood?: number;
  /** −(n/2) times `objective`, when n is known. */
  penalizedLogLikelihood?: number;
  /** Present in an ADMM fit. */
  state?: AdmmState;
}

/** A pair of variables that depend on each other, given all the rest. */
export interface Edge {
  i: number;
  j: number;
  /** The name of variable `i`, or its index as text. */
  from: string;
  /** The name of variable `j`, or its index as text. */
  to: string;
  /** The entry Ωᵢⱼ. */
  value: number;
  /** −Ωᵢⱼ / √(ΩᵢᵢΩⱼⱼ). */
  partialCorrelation: number;
}

/** An edge that passed its test. `estimate` is the partial correlation. */
export interface Finding extends Pick<Edge, "i" | "j" | "from" | "to">, Evidence {}

export type Discovery = DiscoveryOf<Finding, Fit>;
