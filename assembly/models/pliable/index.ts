// What src/models/pliable calls.
import { maxAbs } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Indices, Vector } from "../../memory/vector";
import { PliableAdmm } from "./admm";
import { PliableDescent } from "./descent";
import { PliableGap } from "./gap";
import { ResponseTree } from "./penalty";
import { PliableProblem } from "./problem";

export { pliablePredict } from "./regression";

export function pliableTree(starts: Indices, members: Indices, weights: Vector): ResponseTree {
  return new ResponseTree(starts, members, weights);
}

export function pliableProblem(x: Matrix, z: Matrix, y: Matrix, tree: ResponseTree): PliableProblem {
  return new PliableProblem(x, z, y, tree);
}

/** Builds the columns of the predictors from `from`, up to `to`. */
export function pliableExpand(problem: PliableProblem, from: i32, to: i32): void {
  for (let j = from; j < to; j++) problem.expand(j);
}

export function pliableCoefficients(problem: PliableProblem): Matrix {
  return problem.coefficients;
}

export function pliableIntercepts(problem: PliableProblem): Matrix {
  return problem.intercepts();
}

export function pliableGap(problem: PliableProblem): PliableGap {
  return new PliableGap(problem);
}

export function pliableSetPenalty(gap: PliableGap, lambdas: Vector, alpha: f64, tree: f64, leaf: f64): void {
  gap.setPenalty(lambdas, alpha, tree, leaf);
}

/** Measures the correlations of the present coefficients, and returns the largest. */
export function pliableLargestCorrelation(gap: PliableGap): f64 {
  gap.measure();
  return maxAbs(gap.correlations.data, gap.correlations.size);
}

export function pliableKeepsZero(gap: PliableGap): bool {
  return gap.keepsZero();
}

export function pliableIgnoreMainEffects(gap: PliableGap): void {
  gap.ignoreMainEffects();
}

export function pliableDescent(gap: PliableGap): PliableDescent {
  return new PliableDescent(gap);
}

export function pliableExtrapolate(solver: PliableDescent, stride: f64): void {
  solver.followPath(stride);
}

export function pliableAdmm(gap: PliableGap): PliableAdmm {
  const solver = new PliableAdmm(gap);
  solver.adopt();
  return solver;
}
