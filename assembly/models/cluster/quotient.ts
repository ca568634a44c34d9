// The dual on a smaller graph: rows are gathered into nodes that move as one, and edges into bundles. A bundle's
// multiplier is the sum of its edges', and so is its radius.
import { addProduct, axpy, combine, scale } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { AcceleratedGradient, ProximalGradient } from "../../solve/accelerated-gradient";
import { intoBall, mix, squaredNorm } from "./padded";
import { Partition } from "./partition";
import { ClusterProblem } from "./problem";

/** An edge that is in no bundle keeps its multiplier. */
export const UNBUNDLED = -1;
/** The share of the exact step, as in sweeps.ts. */
const DAMPING = 0.9;

/** Gives a pair of a multiplier's entries a new value, and moves its edge's ends by their shares of the change. */
function movePair(multiplier: usize, value: v128, head: usize, tail: usize, headShare: f64, tailShare: f64): void {
  const change = f64x2.sub(value, v128.load(multiplier));
  v128.store(multiplier, value);
  v128.store(head, f64x2.sub(v128.load(head), f64x2.mul(f64x2.splat(headShare), change)));
  v128.store(tail, addProduct(v128.load(tail), f64x2.splat(tailShare), change));
}

function steppedPair(multiplier: usize, step: f64, head: usize, tail: usize): v128 {
  return addProduct(v128.load(multiplier), f64x2.splat(step), f64x2.sub(v128.load(head), v128.load(tail)));
}

/** A projected step in one multiplier. The first pair, which is often the only one, stays in a register. */
export function relaxEdge(
  multiplier: usize,
  head: usize,
  tail: usize,
  bytes: usize,
  step: f64,
  radius: f64,
  headShare: f64,
  tailShare: f64,
): void {
  const first = inline.always(steppedPair(multiplier, step, head, tail));
  let squares = f64x2.mul(first, first);
  for (let k: usize = 16; k < bytes; k += 16) {
    const next = inline.always(steppedPair(multiplier + k, step, head + k, tail + k));
    squares = addProduct(squares, next, next);
  }
  const factor = inline.always(intoBall(squares, radius));
  inline.always(movePair(multiplier, f64x2.mul(factor, first), head, tail, headShare, tailShare));
  for (let k: usize = 16; k < bytes; k += 16) {
    const next = f64x2.mul(factor, inline.always(steppedPair(multiplier + k, step, head + k, tail + k)));
    inline.always(movePair(multiplier + k, next, head + k, tail + k, headShare, tailShare));
  }
}

export class Quotient implements ProximalGradient {
  private readonly accelerated: AcceleratedGradient = new AcceleratedGradient();
  private readonly from: Indices;
  private readonly to: Indices;
  private readonly radii: Vector;
  private readonly steps: Vector;
  /** The bundles' multipliers: at first, now, and a step before. */
  private readonly first: Matrix;
  private multipliers: Matrix;
  private lastMultipliers: Matrix;
  /** The mean of Z over each node, now and a step before, and the reciprocal of each node's size. */
  private means: Matrix;
  private lastMeans: Matrix;
  private readonly shares: Vector;
  /** What the dual minimises, and by how much the last step lowered it. */
  private energy: f64 = Infinity;
  private progress: f64 = Infinity;

  /** `nodes` has each row's node, and `bundles` each edge's bundle. `z` is that of the problem's Λ. */
  constructor(
    private readonly problem: ClusterProblem,
    z: Matrix,
    private readonly nodes: Indices,
    nodeCount: i32,
    private readonly bundles: Indices,
    count: i32,
  ) {
    const graph = problem.graph;
    const from = newIndices(count);
    const to = newIndices(count);
    const radii = newVector(count);
    const width = z.cols;
    const first = newMatrix(count, width);
    for (let e = 0; e < graph.size; e++) {
      const b = bundles[e];
      if (b === UNBUNDLED) continue;
      const head = nodes[graph.from[e]];
      const tail = nodes[graph.to[e]];
      from[b] = min(head, tail);
      to[b] = max(head, tail);
      radii[b] += problem.radius(e);
      const sum = first.row(b);
      const row = problem.multipliers.row(e);
      inline.always(mix(sum, 1, f64(2 * i32(head < tail) - 1), row, width));
    }
    const tallied = new Partition(nodes, nodeCount, z.cols).tally(z, nodeCount);
    const shares = newVector(nodeCount);
    const steps = newVector(count);
    for (let g = 0; g < nodeCount; g++) {
      shares[g] = 1 / tallied.sizes[g];
      scale(tallied.sums.row(g), shares[g], z.cols);
    }
    for (let b = 0; b < count; b++) steps[b] = DAMPING / (shares[from[b]] + shares[to[b]]);
    this.steps = steps;
    this.from = from;
    this.to = to;
    this.radii = radii;
    this.first = first;
    this.multipliers = newMatrix(count, z.cols).copyFrom(first);
    this.lastMultipliers = newMatrix(count, z.cols);
    this.means = tallied.sums;
    this.lastMeans = newMatrix(nodeCount, z.cols);
    this.shares = shares;
  }

  /** Ascends for at most `most` steps, or until as many again at the present rate would gain less than `enough`. */
  ascend(most: i32, enough: f64): Quotient {
    for (let k = 0; k < most && !(abs(this.progress) * k < enough); k++) this.accelerated.step(this);
    return this;
  }

  extrapolate(beta: f64): void {
    const multipliers = this.lastMultipliers;
    const means = this.lastMeans;
    this.lastMultipliers = this.multipliers;
    this.lastMeans = this.means;
    combine(multipliers.data, 1 + beta, this.multipliers.data, -beta, multipliers.data, multipliers.size);
    combine(means.data, 1 + beta, this.means.data, -beta, means.data, means.size);
    this.multipliers = multipliers;
    this.means = means;
  }

  stepFromExtrapolated(): bool {
    const means = this.means;
    this.sweep(this.multipliers, means);
    let energy: f64 = 0;
    for (let g = 0; g < means.rows; g++) energy += squaredNorm(means.row(g), means.cols) / (2 * this.shares[g]);
    this.progress = this.energy - energy;
    this.energy = energy;
    return this.progress >= 0;
  }

  private sweep(multipliers: Matrix, means: Matrix): void {
    const bytes = usize(means.cols) << 3;
    const from = this.from;
    const to = this.to;
    const shares = this.shares;
    const steps = this.steps;
    const radii = this.radii;
    for (let b = 0, multiplier = multipliers.data, rows = means.data; b < from.length; b++, multiplier += bytes) {
      const head = rows + usize(from[b]) * bytes;
      const tail = rows + usize(to[b]) * bytes;
      const headShare = shares[from[b]];
      const tailShare = shares[to[b]];
      const step = steps[b];
      const radius = radii[b];
      inline.always(relaxEdge(multiplier, head, tail, bytes, step, radius, headShare, tailShare));
    }
  }

  /**
   * Shares each bundle's multiplier among its edges by their radii. An edge keeps its departure from that share,
   * shrunk as the room left in the bundle has shrunk. The result may need projecting.
   */
  shareOut(): void {
    const problem = this.problem;
    const graph = problem.graph;
    const multipliers = this.multipliers;
    const width = multipliers.cols;
    const kept = newVector(multipliers.rows);
    for (let b = 0; b < multipliers.rows; b++) {
      const radius = this.radii[b];
      const room = radius - sqrt(squaredNorm(multipliers.row(b), width));
      const firstRoom = radius - sqrt(squaredNorm(this.first.row(b), width));
      kept[b] = room <= 0 ? 0 : room < firstRoom ? room / firstRoom : 1;
      axpy(multipliers.row(b), -kept[b], this.first.row(b), width);
    }
    for (let e = 0; e < graph.size; e++) {
      const b = this.bundles[e];
      if (b === UNBUNDLED || this.radii[b] === 0) continue;
      const sign = f64(2 * i32(this.nodes[graph.from[e]] === this.from[b]) - 1);
      const row = problem.multipliers.row(e);
      const own = kept[b];
      const share = (sign * problem.radius(e)) / this.radii[b];
      const sum = multipliers.row(b);
      inline.always(mix(row, own, share, sum, width));
    }
  }
}
