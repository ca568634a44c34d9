// An edge whose multiplier is inside its ball has equal ends at the optimum. Only the others can join two groups.
import { Components } from "../../linalg/components";
import { squaredDistance } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, newSpan } from "../../memory/vector";
import { squaredNorm } from "./padded";
import { ClusterProblem } from "./problem";

/** A squared norm below this share of rₑ² is inside the ball by more than rounding. */
const INSIDE = 1 - 1e-10;

export class BoundEdges {
  /** The first `count` are on their bounds, and the rest are inside. */
  readonly edges: Indices;
  readonly count: i32;
  /** ‖Λ‖², which the same pass finds. */
  readonly squares: f64;

  constructor(private readonly problem: ClusterProblem) {
    const size = problem.graph.size;
    const multipliers = problem.multipliers;
    const width = multipliers.cols;
    const edges = newSpan<i32>(size, false);
    let front = 0;
    let squares: f64 = 0;
    // Which end an edge goes to cannot be foretold, so no branch depends on that.
    for (let e = 0, back = size - 1; e < size; e++) {
      const radius = problem.radius(e);
      const row = multipliers.row(e);
      const square = inline.always(squaredNorm(row, width));
      const inside = i32(square < INSIDE * radius * radius);
      edges[front] = e;
      edges[back] = e;
      front += 1 - inside;
      back -= inside;
      squares += square;
    }
    this.edges = edges;
    this.count = front;
    this.squares = squares;
  }

  /** Labels the groups that the edges inside their balls join, and returns their number. */
  group(labels: Indices): i32 {
    const graph = this.problem.graph;
    const edges = this.edges;
    const components = new Components(labels.length);
    for (let k = edges.length - 1; k >= this.count; k--) components.join(graph.from[edges[k]], graph.to[edges[k]]);
    components.label(labels);
    return components.count;
  }

  /** Merges those of the `groups` that an edge joins across at most this squared distance. Returns the new number. */
  mergeWithin(square: f64, labels: Indices, groups: i32, centers: Matrix): i32 {
    const graph = this.problem.graph;
    const start = mark();
    const components = new Components(groups);
    for (let b = 0; b < this.count; b++) {
      const head = labels[graph.from[this.edges[b]]];
      const tail = labels[graph.to[this.edges[b]]];
      if (head !== tail && squaredDistance(centers.row(head), centers.row(tail), centers.cols) <= square)
        components.join(head, tail);
    }
    const merged = components.label(newIndices(groups));
    for (let i = 0; i < labels.length; i++) labels[i] = merged[labels[i]];
    const count = components.count;
    release(start);
    return count;
  }
}
