// What src/models/cluster calls.
import { Matrix } from "../../memory/matrix";
import { Vector } from "../../memory/vector";
import { ClusterAdmm } from "./admm";
import { Ama } from "./ama";
import { Ascent } from "./ascent";
import { Finish } from "./finish";
import { Graph } from "./graph";
import { NeighborSearch } from "./neighbors/search";
import { ClusterProblem } from "./problem";
import { Sweeps } from "./sweeps";

export {
  featureGains as clusterFeatureGains,
  labelRows as clusterLabelRows,
  nearestCenters as clusterNearestCenters,
  randIndex as clusterRandIndex,
} from "./labels";
export { fusionBound as clusterFusionBound, typicalFusion as clusterTypicalFusion } from "./range";
export {
  alignMultipliers as clusterAlignMultipliers,
  centroids as clusterCentroids,
  columnNorms as clusterColumnNorms,
  differences as clusterDifferences,
  multipliers as clusterMultipliers,
  setMultipliers as clusterSetMultipliers,
} from "./result";

export function clusterProblem(centered: Matrix, offsets: Vector, edges: Matrix): ClusterProblem {
  return new ClusterProblem(centered, offsets, new Graph(edges, centered.rows));
}

export function clusterSetPenalty(problem: ClusterProblem, gamma1: f64, gamma2: f64, featureWeights: Vector): void {
  problem.setPenalty(gamma1, gamma2, featureWeights);
}

export function clusterFinish(problem: ClusterProblem, settles: bool): Finish {
  return new Finish(problem, settles);
}

export function clusterSweeps(problem: ClusterProblem, finish: Finish): Ascent {
  return new Sweeps(problem, finish);
}

export function clusterAma(problem: ClusterProblem, finish: Finish, step: f64): Ascent {
  const solver = new Ama(problem, finish);
  solver.stepSize = step;
  return solver;
}

export function clusterPrepareAscent(solver: Ascent): void {
  solver.prepare();
}

export function clusterAdmm(problem: ClusterProblem, finish: Finish): ClusterAdmm {
  return new ClusterAdmm(problem, finish);
}

export function clusterPrepareAdmm(solver: ClusterAdmm): void {
  solver.prepare();
}

export function clusterNeighborSearch(x: Matrix, k: i32, connect: bool): NeighborSearch {
  return new NeighborSearch(x, k, connect);
}

export function clusterAdvanceSearch(search: NeighborSearch): bool {
  return search.advance();
}

export function clusterReaches(search: NeighborSearch): Vector {
  return search.reaches;
}

export function clusterLinks(search: NeighborSearch): Matrix {
  return search.edges();
}

/** Turns the third column from decays into weights. Engines differ in the last bit of their own exponentials. */
export function clusterWeigh(edges: Matrix, least: f64): void {
  for (let e = 0; e < edges.rows; e++) edges.set(e, 2, max(Math.exp(-edges.get(e, 2)), least));
}
