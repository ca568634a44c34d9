// The values of γ₁ between which rows fuse.
import { Components } from "../../linalg/components";
import { squaredDistance } from "../../linalg/vector";
import { newIndices, newVector } from "../../memory/vector";
import { soft } from "../../prox/soft-threshold";
import { Finish } from "./finish";
import { Partition } from "./partition";
import { ClusterProblem } from "./problem";

/**
 * A row moves by at most γ₁ times the weight Wᵢ of its edges, so an edge stays open below
 * ‖Xᵢ − Xⱼ‖ / (Wᵢ + Wⱼ). This is that ratio for a typical edge, and NaN if there is none.
 */
export function typicalFusion(problem: ClusterProblem): f64 {
  const x = problem.x;
  const graph = problem.graph;
  const totals = newVector(x.rows);
  let total: f64 = 0;
  for (let e = 0; e < graph.size; e++) {
    totals[graph.from[e]] += graph.weights[e];
    totals[graph.to[e]] += graph.weights[e];
    total += graph.weights[e];
  }
  let distance: f64 = 0;
  let pull: f64 = 0;
  for (let e = 0; e < graph.size; e++) {
    const share = graph.weights[e] / total;
    distance += share * sqrt(squaredDistance(x.row(graph.from[e]), x.row(graph.to[e]), x.cols));
    pull += share * (totals[graph.from[e]] + totals[graph.to[e]]);
  }
  return distance / pull;
}

function connectedPieces(problem: ClusterProblem): Partition {
  const x = problem.x;
  const graph = problem.graph;
  const components = new Components(x.rows);
  for (let e = 0; e < graph.size; e++) if (graph.weights[e] > 0) components.join(graph.from[e], graph.to[e]);
  return new Partition(components.label(newIndices(x.rows)), components.count, x.cols).tally(x, components.count);
}

/**
 * The least γ₁ at which every certified cluster could rest on the mean of its piece of the graph: the edges that
 * leave it must carry what the thresholds leave of its rows' total deviation. −1 if no edge leaves any.
 */
export function fusionBound(problem: ClusterProblem, finish: Finish): f64 {
  const labels = finish.prover.groups.labels;
  const count = finish.prover.groups.count;
  const x = problem.x;
  const graph = problem.graph;
  const pieces = connectedPieces(problem);
  const clusters = new Partition(labels, count, x.cols).tally(x, count);
  const cuts = newVector(count);
  for (let e = 0; e < graph.size; e++) {
    if (labels[graph.from[e]] === labels[graph.to[e]]) continue;
    cuts[labels[graph.from[e]]] += graph.weights[e];
    cuts[labels[graph.to[e]]] += graph.weights[e];
  }
  let bound: f64 = -1;
  for (let i = 0; i < x.rows; i++) {
    const c = labels[i];
    if (cuts[c] === 0) continue;
    const piece = pieces.labels[i];
    const share = clusters.sizes[c] / pieces.sizes[piece];
    const spread = sqrt(clusters.sizes[c] * max(1 - share, f64.EPSILON));
    let squares: f64 = 0;
    for (let f = 0; f < x.cols; f++) {
      const excess = soft(clusters.sums.get(c, f) - share * pieces.sums.get(piece, f), spread * problem.thresholds[f]);
      squares += excess * excess;
    }
    bound = max(bound, sqrt(squares) / cuts[c]);
    cuts[c] = 0;
  }
  return bound;
}
