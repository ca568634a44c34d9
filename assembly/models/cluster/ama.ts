// The alternating minimisation algorithm, which is projected gradient ascent on the dual. DDᵀ is
// at most diag(degᵢ + degⱼ), so the reciprocals of those sums are safe steps.
import { axpy, combine } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Ascent } from "./ascent";

export class Ama extends Ascent {
  /** The step of every edge for which it is safe. */
  stepSize: f64 = Infinity;

  sweep(a: Matrix, current: Matrix, beta: f64): void {
    const problem = this.problem;
    const graph = problem.graph;
    const multipliers = problem.multipliers;
    const start = mark();
    const gradient = scratchMatrix(graph.size, a.cols);
    combine(multipliers.data, 1 + beta, current.data, -beta, multipliers.data, multipliers.size);
    graph.differences(gradient, a);
    graph.addDivergence(a, 1, multipliers);
    for (let e = 0; e < graph.size; e++) {
      const step = min(this.stepSize, 1 / (graph.degrees[graph.from[e]] + graph.degrees[graph.to[e]]));
      axpy(multipliers.row(e), step, gradient.row(e), a.cols);
    }
    problem.project();
    graph.addDivergence(a, -1, multipliers);
    release(start);
  }
}
