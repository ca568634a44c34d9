// From checked options to a problem that the solvers can take.
import { InputError } from "../../core/errors.js";
import { label, type Matrix } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { controlOf, type SolverSettings } from "../../run/solve.js";
import { requireMemory } from "../../wasm/memory.js";
import type { dataOptions } from "./options.js";
import { givenData, makeSample, type Sample } from "./sample.js";

export interface Problem extends Sample {
  penalizeDiagonal: boolean;
  penaltyWeights: Matrix | undefined;
}

/** The p × p matrices that a solver holds at its peak, the penalty weights aside. */
const MATRICES = { descent: 6, admm: 9 };

/** Refuses a variable whose precision would be infinite. `where` says which rows were looked at. */
export function requireVariance(problem: Problem, j: number, where: string): void {
  const { s, penalizeDiagonal, penaltyWeights, semidefinite } = problem;
  if (penalizeDiagonal && penaltyWeights?.data[j * s.cols + j] !== 0) return;
  throw new InputError(
    `${semidefinite ? "x" : "covariance"} has no variance in column ${label(s.colNames, j)}${where}, so its precision ` +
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

export function makeProblem(options: Checked<typeof dataOptions> & SolverSettings): Problem {
  const { penalizeDiagonal, penaltyWeights } = options;
  const p = givenData(options).cols;
  if (penaltyWeights) checkWeights(penaltyWeights, p, penalizeDiagonal);
  const matrices = MATRICES[controlOf(options).method === "admm" ? "admm" : "descent"] + (penaltyWeights ? 1 : 0);
  requireMemory(matrices * p * p, `A precision matrix of ${p} variables`);
  const problem = { ...makeSample(options), penalizeDiagonal, penaltyWeights };
  for (let j = 0; j < p; j++) if (problem.s.data[j * p + j] === 0) requireVariance(problem, j, "");
  return problem;
}
