// From a feasible Λ to centroids B with exact fusions, and the gap between the two.
//
// An edge whose multiplier is inside its ball has equal ends at the optimum. B averages Z over the
// groups that such edges join, and shrinks the columns of the average. With M = Z − A(Λ),
//
//     gap = ½ ‖A(Λ) − B‖² + Σₑ (rₑ ‖(DB)ₑ‖ − λₑ·(DB)ₑ) + Σ_f (t_f ‖B._f‖ − M._f·B._f).
//
// That holds for any B, and no term is negative, so a wrong grouping can only widen it.
import { CompensatedSum } from "../../linalg/compensated";
import { Components } from "../../linalg/components";
import { addLanes, addProduct, axpy, combine, hadamard, maxAbs, norm, squaredDistance } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newIndices, newVector, scratchVector, Vector } from "../../memory/vector";
import { Partition } from "./partition";
import { addProducts, ClusterProblem, squaredNorm } from "./problem";

/** A squared norm below this share of rₑ² is inside the ball by more than rounding. */
const INSIDE = 1 - 1e-10;
/** Splits are closed together if their squared widths are within this factor of the narrowest. */
const WIDENING: f64 = 16;

export class ClusterGap {
  readonly groups: Partition;
  /** The row of B for each group. */
  readonly centers: Matrix;
  objective: f64 = Infinity;
  gap: f64 = Infinity;
  /** The part of `gap` that allows for rounding, which no iteration can remove. */
  rounding: f64 = 0;
  /** The multipliers and the objective disagreed over some split. */
  contested: bool = false;
  /** The largest degree, and ‖X‖. */
  private readonly degree: f64;
  private readonly size: f64;
  /** A bound on the norm of Z's rounding error. */
  private error: f64 = 0;
  /** What doubles can cost at the optimum itself, where the centroids are rounded about the means. */
  private readonly storage: f64;
  /** The least squared distance between the centroids of two groups that an edge joins. */
  private narrowest: f64 = Infinity;
  private readonly total: CompensatedSum = new CompensatedSum();
  /** Z, A(Λ), and the factors that shrink the columns of one to the other. They last for one `certify`. */
  private z!: Matrix;
  private a!: Matrix;
  private factors!: Vector;

  constructor(private readonly problem: ClusterProblem) {
    const x = problem.x;
    const offsets = problem.offsets;
    const degree = maxAbs(problem.graph.degrees.data, x.rows);
    const size = norm(x.data, x.size);
    const error = f64.EPSILON * ((degree + 4) * size + sqrt(f64(x.rows)) * norm(offsets.data, offsets.length));
    this.degree = degree;
    this.size = size;
    this.groups = new Partition(newIndices(x.rows), x.rows, x.cols);
    this.centers = newMatrix(x.rows, x.cols);
    this.storage = error * error;
  }

  /** The gap that storing the optimum can leave. */
  floor(): f64 {
    return 2 * this.storage;
  }

  /** Derives B from the problem's Λ. It takes more care over the groups once the gap meets `tolerance`. */
  certify(tolerance: f64): void {
    const problem = this.problem;
    const x = problem.x;
    const start = mark();
    this.z = scratchMatrix(x.rows, x.cols);
    this.a = problem.sparse ? scratchMatrix(x.rows, x.cols) : this.z;
    this.factors = scratchVector(x.cols);
    problem.residual(this.z);
    if (problem.sparse) problem.shrinkColumns(this.a, this.z, this.factors);
    this.evaluate(this.groupByMultipliers());
    const count = this.groups.count;
    if (this.gap <= tolerance * this.objective + this.floor()) this.closeNarrowSplits();
    this.contested = this.groups.count < count;
    release(start);
  }

  /** Labels the groups and returns their number. The same pass finds ‖Λ‖, and so `error`. */
  private groupByMultipliers(): i32 {
    const problem = this.problem;
    const graph = problem.graph;
    const multipliers = problem.multipliers;
    const components = new Components(problem.x.rows);
    let squares: f64 = 0;
    for (let e = 0; e < graph.size; e++) {
      const radius = problem.radius(e);
      const row = multipliers.row(e);
      const width = multipliers.cols;
      const square = inline.always(squaredNorm(row, width));
      if (square < INSIDE * radius * radius) components.join(graph.from[e], graph.to[e]);
      squares += square;
    }
    this.error = (this.degree + 4) * f64.EPSILON * (this.size + sqrt(2 * this.degree * squares));
    components.label(this.groups.labels);
    return components.count;
  }

  /**
   * Multipliers can end on the boundary of their balls though their edges are fused, and then a split only
   * narrows. This closes ever wider splits, up to what the gap leaves in doubt, and keeps the best grouping.
   * A worse one does not end the search, because closing part of a many-way split can raise the objective.
   */
  private closeNarrowSplits(): void {
    const groups = this.groups;
    const widest = 4 * this.gap;
    const kept = newIndices(groups.labels.length).copyFrom(groups.labels);
    let keptCount = groups.count;
    let least = this.objective;
    while (this.narrowest <= widest && widest < Infinity) {
      this.evaluate(this.mergeWithin(WIDENING * this.narrowest));
      if (!(this.objective <= least + this.rounding)) continue;
      least = min(least, this.objective);
      keptCount = groups.count;
      kept.copyFrom(groups.labels);
    }
    if (groups.count === keptCount) return;
    groups.labels.copyFrom(kept);
    this.evaluate(keptCount);
  }

  /** Merges the groups that an edge joins across at most this squared distance. Returns the new number. */
  private mergeWithin(square: f64): i32 {
    const graph = this.problem.graph;
    const labels = this.groups.labels;
    const centers = this.centers;
    const start = mark();
    const components = new Components(this.groups.count);
    for (let e = 0; e < graph.size; e++) {
      const head = labels[graph.from[e]];
      const tail = labels[graph.to[e]];
      if (head !== tail && squaredDistance(centers.row(head), centers.row(tail), centers.cols) <= square)
        components.join(head, tail);
    }
    const merged = components.label(newIndices(this.groups.count));
    for (let i = 0; i < labels.length; i++) labels[i] = merged[labels[i]];
    const count = components.count;
    release(start);
    return count;
  }

  /** Sets B, the objective and the gap for the `count` groups that are labelled. */
  private evaluate(count: i32): void {
    const problem = this.problem;
    const start = mark();
    this.groups.tally(this.z, count);
    this.placeCenters();
    this.gap = 0;
    this.total.clear();
    const distance = this.addRows(this.a);
    this.addEdges();
    if (problem.sparse) this.addColumns(this.factors);
    this.objective = this.total.value;
    // Each term is off by a few ε for each entry that it sums.
    const entries = problem.x.cols + (problem.sparse ? problem.x.rows : 0) + 8;
    this.rounding = entries * f64.EPSILON * this.objective + this.error * (distance + 0.5 * this.error);
    this.gap = max(this.gap, 0) + 0.5 * distance * distance + this.rounding;
    release(start);
  }

  private placeCenters(): void {
    const problem = this.problem;
    const groups = this.groups;
    const centers = this.centers;
    const factors = newVector(centers.cols);
    for (let c = 0; c < groups.count; c++) {
      const sum = groups.sums.row(c);
      // The mean of all the rows is zero, though their computed sum may not be.
      combine(centers.row(c), groups.count > 1 ? 1 / groups.sizes[c] : 0, sum, 0, sum, centers.cols);
      addProducts(factors, 1, centers.row(c), sum);
    }
    problem.toShrinkage(factors);
    for (let c = 0; c < groups.count; c++) {
      if (problem.sparse) hadamard(centers.row(c), 1, centers.row(c), factors.data, centers.cols);
      // Rounds as the centroids will be rounded, so that the objective is theirs.
      axpy(centers.row(c), 1, problem.offsets.data, problem.p);
      axpy(centers.row(c), -1, problem.offsets.data, problem.p);
    }
  }

  /** Adds the loss, and returns ‖A − B‖. */
  private addRows(a: Matrix): f64 {
    let squares: f64 = 0;
    for (let i = 0; i < a.rows; i++) {
      const center = this.centers.row(this.groups.labels[i]);
      this.total.add(0.5 * squaredDistance(this.problem.x.row(i), center, a.cols));
      squares += squaredDistance(a.row(i), center, a.cols);
    }
    return sqrt(squares * (1 + a.size * f64.EPSILON));
  }

  private addEdges(): void {
    const problem = this.problem;
    const graph = problem.graph;
    const labels = this.groups.labels;
    const bytes = usize(this.centers.cols) << 3;
    this.narrowest = Infinity;
    for (let e = 0; e < graph.size; e++) {
      const head = this.centers.row(labels[graph.from[e]]);
      const tail = this.centers.row(labels[graph.to[e]]);
      if (head === tail) continue;
      const multiplier = problem.multipliers.row(e);
      let squares = f64x2.splat(0);
      let products = squares;
      for (let k: usize = 0; k < bytes; k += 16) {
        const difference = f64x2.sub(v128.load(head + k), v128.load(tail + k));
        squares = addProduct(squares, difference, difference);
        products = addProduct(products, difference, v128.load(multiplier + k));
      }
      const square = addLanes(squares);
      if (square === 0) continue;
      if (square < this.narrowest) this.narrowest = square;
      const penalty = problem.radius(e) * sqrt(square);
      this.total.add(penalty);
      this.gap += penalty - addLanes(products);
    }
  }

  /** Column f of M is (1 − factors[f]) times that of Z. */
  private addColumns(factors: Vector): void {
    const groups = this.groups;
    const squares = newVector(factors.length);
    const products = newVector(factors.length);
    for (let c = 0; c < groups.count; c++) {
      addProducts(squares, groups.sizes[c], this.centers.row(c), this.centers.row(c));
      addProducts(products, 1, groups.sums.row(c), this.centers.row(c));
    }
    for (let f = 0; f < factors.length; f++) {
      if (squares[f] === 0) continue;
      const penalty = this.problem.thresholds[f] * sqrt(squares[f]);
      this.total.add(penalty);
      this.gap += penalty - (1 - factors[f]) * products[f];
    }
  }
}
