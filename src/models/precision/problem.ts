// From checked options to a problem that the solvers can take.

import { InputError } from "../../core/errors.js";
import { label, type Matrix } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { controlOf, type SolverSettings } from "../../run/solve.js";
import { requireMemory } from "../../wasm/memory.js";
import { type Correlations, correlationsOf, sampleOfCorrelations } from "./correlations.js";
import {
  indefiniteBecause,
  isIndefinite,
  looksLikeCovariance,
  MATRIX_AS_ROWS,
  pairwiseWarnings,
  unitWarnings,
} from "./doubts.js";
import type { dataOptions } from "./options.js";
import { isPlain } from "./rows.js";
import { givenData, makeSample, type Sample } from "./sample.js";

export interface Problem extends Sample {
  penalizeDiagonal: boolean;
  penaltyWeights: Matrix | undefined;
}

/** The p × p matrices that a solver holds at its peak, the penalty weights aside. */
export const MATRICES = { descent: 6, admm: 9 };

/** Refuses a variable whose precision would be infinite. `where` says which rows were looked at. */
export function requireVariance(problem: Problem, j: number, where: string): void {
  const { s, penalizeDiagonal, penaltyWeights, means } = problem;
  if (penalizeDiagonal && penaltyWeights?.data[j * s.cols + j] !== 0) return;
  throw new InputError(
    `${means ? "x" : "covariance"} has no variance in column ${label(s.colNames, j)}${where}, so its precision ` +
      "would be infinite. Remove the column, or penalise its diagonal entry with penalizeDiagonal.",
  );
}

function checkWeights(weights: Matrix, p: number, penalizeDiagonal: boolean): void {
  requireShape("penaltyWeights", weights, p, p, "to match the variables");
  for (let j = 0; penalizeDiagonal && j < p; j++) {
    if (weights.data[j * p + j] < Infinity) continue;
    throw new InputError(
      `penaltyWeights must be finite on the diagonal, but is Infinity at row ${label(weights.rowNames, j)}.`,
    );
  }
}

type Settings = Checked<typeof dataOptions> & SolverSettings & { lambda: number | undefined };

function warningsOf({ s, semidefinite }: Sample, options: Settings, correlations: Correlations | undefined): string[] {
  const { x, standardize, lambda } = options;
  if (x && looksLikeCovariance(x)) return [MATRIX_AS_ROWS];
  const indefinite =
    `${indefiniteBecause(correlations)}. It was fitted as it is, and a small penalty then has no minimum. ` +
    `Keep lambda large${correlations?.counts ? ', or set the option incomplete to "omit"' : ""}.`;
  return [
    ...(x && correlations ? pairwiseWarnings(x, correlations) : []),
    ...(standardize || lambda === 0 ? [] : unitWarnings(s)),
    ...(!semidefinite && isIndefinite(s) ? [indefinite] : []),
  ];
}

/** `options` holds the usable rows. */
export function makeProblem(options: Settings): { problem: Problem; warnings: string[] } {
  const { x, penalizeDiagonal, penaltyWeights } = options;
  const p = givenData(options).cols;
  if (penaltyWeights) checkWeights(penaltyWeights, p, penalizeDiagonal);
  const matrices = MATRICES[controlOf(options).method === "admm" ? "admm" : "descent"] + (penaltyWeights ? 1 : 0);
  requireMemory(matrices * p * p, `A precision matrix of ${p} variables`);
  const correlations = x && !isPlain(x, options) ? correlationsOf(x, options.correlation) : undefined;
  const sample = correlations ? sampleOfCorrelations(correlations, options.standardize) : makeSample(options);
  const problem = { ...sample, penalizeDiagonal, penaltyWeights };
  for (let j = 0; j < p; j++) if (problem.s.data[j * p + j] === 0) requireVariance(problem, j, "");
  return { problem, warnings: warningsOf(sample, options, correlations) };
}
