// The penalty on one predictor's coefficients, which lie as D blocks B_d = (β_d, θ_d) of m = K + 1:
//
//     Σ_d [ λ_d ((1−α)(‖B_d‖ + ‖θ_d‖) + α‖θ_d‖₁) + leaf ‖B_d‖ ] + tree Σ_node w ‖(B_d : d in node)‖.
//
// Any two of these groups are nested or disjoint, so the prox of the sum is that of each group in
// turn, from the smallest outward (Jenatton et al. 2011).

import { copy, dot, entry, norm, setEntry, sumAbs } from "../../linalg/vector";
import { Indices, newVector, Vector } from "../../memory/vector";
import { shrinkage } from "../../prox/group-shrink";
import { soft } from "../../prox/soft-threshold";

/** Node k has the responses members[starts[k] … starts[k + 1]). No node comes after one that contains it. */
export class ResponseTree {
  constructor(
    readonly starts: Indices,
    readonly members: Indices,
    readonly weights: Vector,
  ) {}

  /** The norm of a node, from those of the responses. */
  norm(node: i32, norms: Vector): f64 {
    let squares: f64 = 0;
    for (let k = this.starts[node], end = this.starts[node + 1]; k < end; k++) {
      squares += norms[this.members[k]] * norms[this.members[k]];
    }
    return sqrt(squares);
  }
}

export class Penalty {
  /** The entries of a predictor: D · m. */
  readonly size: i32;
  /** By response, the weights of ‖θ‖₁, ‖θ‖ and ‖B‖; by node, that of its norm. */
  private readonly onEntries: Vector;
  private readonly onInteractions: Vector;
  private readonly onBlocks: Vector;
  private readonly onNodes: Vector;
  /** By response: ‖B‖, and what β and θ are to be multiplied by. */
  private readonly norms: Vector;
  private readonly factors: Vector;
  private readonly thetaFactors: Vector;
  private readonly spare: Vector;

  constructor(
    readonly responses: i32,
    readonly m: i32,
    private readonly tree: ResponseTree,
  ) {
    this.size = responses * m;
    this.onEntries = newVector(responses);
    this.onInteractions = newVector(responses);
    this.onBlocks = newVector(responses);
    this.onNodes = newVector(tree.weights.length);
    this.norms = newVector(responses);
    this.factors = newVector(responses);
    this.thetaFactors = newVector(responses);
    this.spare = newVector(responses * m);
  }

  set(lambdas: Vector, alpha: f64, tree: f64, leaf: f64): void {
    for (let d = 0; d < this.responses; d++) {
      this.onEntries[d] = alpha * lambdas[d];
      this.onInteractions[d] = (1 - alpha) * lambdas[d];
      this.onBlocks[d] = min((1 - alpha) * lambdas[d] + leaf, f64.MAX_VALUE);
    }
    for (let node = 0; node < this.onNodes.length; node++) {
      this.onNodes[node] = min(tree * this.tree.weights[node], f64.MAX_VALUE);
    }
  }

  /** How many of a response's first entries have no penalty: none, β alone, or all m. */
  freeWidth(d: i32): i32 {
    if (this.onBlocks[d] > 0) return 0;
    const tree = this.tree;
    for (let node = 0; node < this.onNodes.length; node++) {
      for (let k = tree.starts[node]; k < tree.starts[node + 1]; k++) {
        if (tree.members[k] === d && this.onNodes[node] > 0) return 0;
      }
    }
    return this.onEntries[d] > 0 ? 1 : this.m;
  }

  value(x: usize): f64 {
    const m = this.m;
    let total: f64 = 0;
    for (let d = 0; d < this.responses; d++, x += usize(m) << 3) {
      const beta = load<f64>(x);
      const absolute = sumAbs(x + 8, m - 1);
      const theta = absolute > 0 ? norm(x + 8, m - 1) : 0;
      this.norms[d] = absolute > 0 ? sqrt(beta * beta + theta * theta) : abs(beta);
      total += this.onEntries[d] * absolute + this.onInteractions[d] * theta + this.onBlocks[d] * this.norms[d];
    }
    for (let node = 0; node < this.onNodes.length; node++)
      total += this.onNodes[node] * this.tree.norm(node, this.norms);
    return total;
  }

  /** x ← the prox of t times the penalty. Returns whether anything is left. */
  prox(x: usize, t: f64): bool {
    const m = this.m;
    const bytes = usize(m) << 3;
    for (let d = 0; d < this.responses; d++) this.shrinkBlock(d, x + usize(d) * bytes, t);
    for (let node = 0; node < this.onNodes.length; node++) this.shrinkNode(node, t);
    let left = false;
    for (let d = 0; d < this.responses; d++, x += bytes) {
      const factor = this.factors[d];
      const thetaFactor = factor * this.thetaFactors[d];
      // Adding 0 turns −0 into 0.
      store<f64>(x, factor * load<f64>(x) + 0);
      for (let k = 1; k < m; k++) setEntry(x, k, thetaFactor * entry(x, k) + 0);
      left = left || factor > 0;
    }
    return left;
  }

  /** Soft-thresholds θ, and notes the shrinkage of θ and of the block. */
  private shrinkBlock(d: i32, x: usize, t: f64): void {
    const threshold = t * this.onEntries[d];
    let squares: f64 = 0;
    for (let k = 1; k < this.m; k++) {
      const value = soft(entry(x, k), threshold);
      setEntry(x, k, value);
      squares += value * value;
    }
    const beta = load<f64>(x);
    const thetaFactor = squares > 0 ? shrinkage(sqrt(squares), t * this.onInteractions[d]) : 0;
    const length = thetaFactor > 0 ? sqrt(beta * beta + thetaFactor * thetaFactor * squares) : abs(beta);
    this.thetaFactors[d] = thetaFactor;
    this.factors[d] = shrinkage(length, t * this.onBlocks[d]);
    this.norms[d] = this.factors[d] * length;
  }

  private shrinkNode(node: i32, t: f64): void {
    const tree = this.tree;
    const factor = shrinkage(tree.norm(node, this.norms), t * this.onNodes[node]);
    for (let k = tree.starts[node], end = tree.starts[node + 1]; k < end; k++) {
      this.factors[tree.members[k]] *= factor;
      this.norms[tree.members[k]] *= factor;
    }
  }

  /** Whether the dual norm of g is at most t. */
  covers(g: usize, t: f64): bool {
    copy(this.spare.data, g, this.size);
    return !this.prox(this.spare.data, t);
  }

  /**
   * An upper bound on the dual norm of g, and at least t. Each ⟨g, v⟩ / penalty(v) is a lower bound, and
   * at v = prox(g) it is a Newton step. A margin that grows carries the steps past the root.
   */
  dualNorm(g: usize, t: f64): f64 {
    const v = this.spare.data;
    for (let margin = f64.EPSILON; t < Infinity && !this.covers(g, t); margin *= 4) {
      const bound = dot(g, v, this.size) / this.value(v);
      t = (bound > t ? bound : t) * (1 + margin);
    }
    return t;
  }
}
