// Between the solvers' layout and the caller's: no padding, and the edges in the caller's order.
import { axpy, combine, copy, hadamard } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { Finish } from "./finish";
import { addProducts, ClusterProblem } from "./problem";

/** The certified centroids, times `scales` and plus `means`. */
export function centroids(finish: Finish, scales: Vector, means: Vector): Matrix {
  const certificate = finish.certificate;
  const labels = certificate.groups.labels;
  const result = scratchMatrix(labels.length, means.length);
  for (let i = 0; i < result.rows; i++) {
    hadamard(result.row(i), 1, certificate.centers.row(labels[i]), scales.data, result.cols);
    axpy(result.row(i), 1, means.data, result.cols);
  }
  return result;
}

/** The norm of each column of the certified A, with its padding. */
export function columnNorms(finish: Finish): Vector {
  const groups = finish.certificate.groups;
  const centers = finish.certificate.centers;
  const norms = newVector(centers.cols);
  for (let c = 0; c < groups.count; c++) addProducts(norms, groups.sizes[c], centers.row(c), centers.row(c));
  for (let f = 0; f < norms.length; f++) norms[f] = sqrt(norms[f]);
  return norms;
}

/** DA for the certified A. */
export function differences(problem: ClusterProblem, finish: Finish): Matrix {
  const graph = problem.graph;
  const labels = finish.certificate.groups.labels;
  const centers = finish.certificate.centers;
  const result = scratchMatrix(graph.size, problem.p);
  for (let e = 0; e < graph.size; e++) {
    const head = centers.row(labels[graph.from[e]]);
    combine(result.row(graph.places[e]), 1, head, -1, centers.row(labels[graph.to[e]]), result.cols);
  }
  return result;
}

export function multipliers(problem: ClusterProblem): Matrix {
  const graph = problem.graph;
  const result = scratchMatrix(graph.size, problem.p);
  for (let e = 0; e < graph.size; e++) copy(result.row(graph.places[e]), problem.multipliers.row(e), result.cols);
  return result;
}

export function setMultipliers(problem: ClusterProblem, given: Matrix): void {
  const graph = problem.graph;
  for (let e = 0; e < graph.size; e++) copy(problem.multipliers.row(e), given.row(graph.places[e]), given.cols);
}
