// The dual on a smaller graph: rows are gathered into nodes that move as one, and edges into bundles. A bundle's
// multiplier is the sum of its edges', and so is its radius.
import { addLanes, addProduct, axpy, combine, scale } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { AcceleratedGradient, ProximalGradient } from "../../solve/accelerated-gradient";
import { Partition } from "./partition";
import { ClusterProblem, squaredNorm } from "./problem";

/** An edge that is in no bundle keeps its multiplier. */
export const UNBUNDLED = -1;
/** The share of the exact step, as in sweeps.ts. */
const DAMPING = 0.9;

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
    const first = newMatrix(count, z.cols);
    for (let e = 0; e < graph.size; e++) {
      const b = bundles[e];
      if (b === UNBUNDLED) continue;
      const head = nodes[graph.from[e]];
      const tail = nodes[graph.to[e]];
      from[b] = min(head, tail);
      to[b] = max(head, tail);
      radii[b] += problem.radius(e);
      axpy(first.row(b), head < tail ? 1 : -1, problem.multipliers.row(e), z.cols);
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
    for (let b = 0, multiplier = multipliers.data, rows = means.data; b < from.length; b++, multiplier += bytes) {
      const head = rows + usize(from[b]) * bytes;
      const tail = rows + usize(to[b]) * bytes;
      const headShare = shares[from[b]];
      const tailShare = shares[to[b]];
      const step = f64x2.splat(this.steps[b]);
      let squares = f64x2.splat(0);
      for (let k: usize = 0; k < bytes; k += 16) {
        const next = addProduct(v128.load(multiplier + k), step, f64x2.sub(v128.load(head + k), v128.load(tail + k)));
        squares = addProduct(squares, next, next);
      }
      const square = addLanes(squares);
      const radius = this.radii[b];
      const factor = f64x2.splat(square > radius * radius ? radius / sqrt(square) : 1);
      for (let k: usize = 0; k < bytes; k += 16) {
        const before = v128.load(multiplier + k);
        const next = f64x2.mul(factor, addProduct(before, step, f64x2.sub(v128.load(head + k), v128.load(tail + k))));
        const change = f64x2.sub(next, before);
        v128.store(multiplier + k, next);
        v128.store(head + k, addProduct(v128.load(head + k), f64x2.splat(-headShare), change));
        v128.store(tail + k, addProduct(v128.load(tail + k), f64x2.splat(tailShare), change));
      }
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
      const sign: f64 = this.nodes[graph.from[e]] === this.from[b] ? 1 : -1;
      const row = problem.multipliers.row(e);
      combine(row, kept[b], row, (sign * problem.radius(e)) / this.radii[b], multipliers.row(b), width);
    }
  }
}
