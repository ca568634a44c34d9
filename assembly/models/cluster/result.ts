// Between the solvers' layout and the caller's: no padding, and the rows and edges in the caller's order.
import { axpy, combine, copy, hadamard, norm, scale } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { Finish } from "./finish";
import { addProducts } from "./padded";
import { arrange, ClusterProblem } from "./problem";

/** The certified centroids, times `scales` and plus `means`. */
export function centroids(problem: ClusterProblem, finish: Finish, scales: Vector, means: Vector): Matrix {
  const prover = finish.prover;
  const labels = prover.groups.labels;
  const result = scratchMatrix(labels.length, means.length);
  for (let i = 0; i < result.rows; i++) {
    hadamard(result.row(i), 1, prover.centers.row(labels[problem.graph.places[i]]), scales.data, result.cols);
    axpy(result.row(i), 1, means.data, result.cols);
  }
  return result;
}

/** The norm of each column of the certified A, with its padding. */
export function columnNorms(finish: Finish): Vector {
  const groups = finish.prover.groups;
  const centers = finish.prover.centers;
  const norms = newVector(centers.cols);
  for (let c = 0; c < groups.count; c++) addProducts(norms, groups.sizes[c], centers.row(c), centers.row(c));
  for (let f = 0; f < norms.length; f++) norms[f] = sqrt(norms[f]);
  return norms;
}

/** DA for the certified A. */
export function differences(problem: ClusterProblem, finish: Finish): Matrix {
  const graph = problem.graph;
  const labels = finish.prover.groups.labels;
  const centers = finish.prover.centers;
  const result = scratchMatrix(graph.size, problem.p);
  for (let e = 0; e < graph.size; e++) {
    const head = centers.row(labels[graph.from[e]]);
    combine(result.row(graph.origins[e]), 1, head, -1, centers.row(labels[graph.to[e]]), result.cols);
  }
  return result;
}

export function multipliers(problem: ClusterProblem): Matrix {
  const graph = problem.graph;
  const result = scratchMatrix(graph.size, problem.p);
  for (let e = 0; e < graph.size; e++) copy(result.row(graph.origins[e]), problem.multipliers.row(e), result.cols);
  return result;
}

/** Guesses Λ from centroids: at its bound along their difference, and zero where they are fused. */
export function alignMultipliers(problem: ClusterProblem, centroids: Matrix): void {
  const a = arrange(centroids, problem.graph);
  const guess = problem.multipliers;
  problem.graph.differences(guess, a);
  for (let e = 0; e < guess.rows; e++) {
    const factor = problem.radius(e) / norm(guess.row(e), guess.cols);
    scale(guess.row(e), factor < Infinity ? factor : 0, guess.cols);
  }
}

export function setMultipliers(problem: ClusterProblem, given: Matrix): void {
  const graph = problem.graph;
  for (let e = 0; e < graph.size; e++) copy(problem.multipliers.row(e), given.row(graph.origins[e]), given.cols);
}
