// From a feasible Λ to centroids B with exact fusions, and the gap between the two.
//
// B averages Z over the groups of bound-edges.ts, and shrinks the columns of the average. With M = Z − A(Λ),
//
//     gap = ½ ‖A(Λ) − B‖² + Σₑ (rₑ ‖(DB)ₑ‖ − λₑ·(DB)ₑ) + Σ_f (t_f ‖B._f‖ − M._f·B._f).
//
// That holds for any B, and no term is negative, so a wrong grouping can only widen it.
//
// Rounding enters in four places. With d the largest degree:
// - A term is a sum of m = p + 8 numbers, or n + p + 8 with thresholds, and the terms are summed with
//   compensation. That costs mε times the objective.
// - An entry of Z sums d + 1 numbers, and a projected multiplier can pass its bound by (p + 4)ε of it. So Z is
//   within η = ε((d + 4)‖X‖ + (d + p + 8)√(2d)‖Λ‖) of that of a feasible Λ. Shrinking is nonexpansive, so the
//   first term is off by at most η‖A(Λ) − B‖ + η²/2.
// - Centring leaves each entry of X within 2ε of itself, which moves the loss by at most 2ε‖X‖‖X − B‖.
// - B is rounded as the centroids will be, but about a mean that is itself rounded. That and B's own mean are below
//   δ_f = min(ε|mean|, twice the column's spread), so the centroids' loss exceeds B's by less than n‖δ‖².
import { CompensatedSum } from "../../linalg/compensated";
import { addLanes, addProduct, copy, maxAbs, norm, squaredDistance } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newIndices, newVector, scratchVector, Vector } from "../../memory/vector";
import { Certificate } from "../../solve/certificate";
import { BoundEdges } from "./bound-edges";
import { addProducts, columnSquares } from "./padded";
import { Partition } from "./partition";
import { ClusterProblem } from "./problem";

/** Splits are closed together if their squared widths are within this factor of the narrowest. */
const WIDENING: f64 = 16;

/** n‖δ‖². */
function meansRounding(problem: ClusterProblem): f64 {
  const x = problem.x;
  const squares = columnSquares(newVector(x.cols), x);
  let total: f64 = 0;
  for (let f = 0; f < problem.p; f++) total += min(x.rows * (f64.EPSILON * problem.offsets[f]) ** 2, 4 * squares[f]);
  return total;
}

export class ClusterGap {
  readonly groups: Partition;
  /** The row of B for each group. */
  readonly centers: Matrix;
  private objective: f64 = Infinity;
  private gap: f64 = Infinity;
  /** The allowance for rounding, which no iteration can remove. */
  rounding: f64 = 0;
  /** The multipliers and the objective disagreed over some split. */
  contested: bool = false;
  /** The largest degree, and ‖X‖. */
  private readonly degree: f64;
  private readonly size: f64;
  /** η, and n‖δ‖². */
  private error: f64 = 0;
  private readonly meansRounding: f64;
  /** The least squared distance between the centroids of two groups that an edge joins. */
  private narrowest: f64 = Infinity;
  private readonly total: CompensatedSum = new CompensatedSum();
  /** Z, A(Λ), the norms of Z's columns, and Λ's edges. They last for one `certify`. */
  private z!: Matrix;
  private a!: Matrix;
  private lengths!: Vector;
  private bound!: BoundEdges;

  constructor(private readonly problem: ClusterProblem) {
    const x = problem.x;
    this.degree = maxAbs(problem.graph.degrees.data, x.rows);
    this.size = norm(x.data, x.size);
    this.groups = new Partition(newIndices(x.rows), x.rows, x.cols);
    this.centers = newMatrix(x.rows, x.cols);
    this.meansRounding = meansRounding(problem);
  }

  /**
   * The gap that rounding leaves at Λ = 0. Rows that differ only in the last few digits of their offset have no
   * centroids in doubles that are near the optimum, so what is allowed for the means is at most √ε‖X‖².
   */
  private floor(): f64 {
    const error = (this.degree + 4) * f64.EPSILON * this.size;
    return 4 * error * error + min(3 * this.meansRounding, sqrt(f64.EPSILON) * this.size * this.size);
  }

  /** Derives B from the problem's Λ. It takes more care over the groups once the gap meets `tolerance`. */
  certify(certificate: Certificate, tolerance: f64): void {
    const problem = this.problem;
    const x = problem.x;
    const start = mark();
    this.z = scratchMatrix(x.rows, x.cols);
    this.a = problem.sparse ? scratchMatrix(x.rows, x.cols) : this.z;
    problem.residual(this.z);
    if (problem.sparse) {
      const squares = columnSquares(newVector(x.cols), this.z);
      this.lengths = scratchVector(x.cols);
      for (let f = 0; f < x.cols; f++) this.lengths[f] = sqrt(squares[f]);
      problem.shrinkBySquares(this.a, this.z, squares);
    }
    this.bound = new BoundEdges(problem);
    const degree = this.degree;
    const fromMultipliers = (degree + problem.p + 8) * sqrt(2 * degree * this.bound.squares);
    this.error = f64.EPSILON * ((degree + 4) * this.size + fromMultipliers);
    this.evaluate(this.bound.group(this.groups.labels));
    const count = this.groups.count;
    if (this.gap + this.rounding <= tolerance * this.objective + this.floor()) this.closeNarrowSplits();
    this.contested = this.groups.count < count;
    certificate.issue(this.objective, this.gap, this.rounding);
    certificate.floor = this.floor();
    release(start);
  }

  /**
   * Multipliers can end on the boundary of their balls though their edges are fused, and then a split only
   * narrows. This closes ever wider splits, up to what the gap leaves in doubt, and keeps the best grouping.
   * A worse one does not end the search, because closing part of a many-way split can raise the objective.
   */
  private closeNarrowSplits(): void {
    const groups = this.groups;
    const widest = 4 * (this.gap + this.rounding);
    const kept = newIndices(groups.labels.length).copyFrom(groups.labels);
    let keptCount = groups.count;
    let least = this.objective;
    while (this.narrowest <= widest && widest < Infinity) {
      this.evaluate(this.bound.mergeWithin(WIDENING * this.narrowest, groups.labels, groups.count, this.centers));
      if (!(this.objective <= least + this.rounding)) continue;
      least = min(least, this.objective);
      keptCount = groups.count;
      kept.copyFrom(groups.labels);
    }
    if (groups.count === keptCount) return;
    groups.labels.copyFrom(kept);
    this.evaluate(keptCount);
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
    const residual = sqrt(2 * this.total.value);
    this.addEdges();
    if (problem.sparse) this.addColumns();
    this.objective = this.total.value;
    const entries = problem.x.cols + (problem.sparse ? problem.x.rows : 0) + 8;
    this.rounding =
      entries * f64.EPSILON * this.objective +
      this.error * (distance + 0.5 * this.error) +
      2 * f64.EPSILON * this.size * residual +
      this.meansRounding;
    this.gap = max(this.gap, 0) + 0.5 * distance * distance;
    release(start);
  }

  private placeCenters(): void {
    const problem = this.problem;
    const groups = this.groups;
    const centers = this.centers;
    const factors = newVector(centers.cols);
    const offsets = newVector(centers.cols);
    const bytes = usize(centers.cols) << 3;
    // The mean of all the rows is zero, though their computed sum may not be.
    const unit = f64(groups.count > 1);
    copy(offsets.data, problem.offsets.data, problem.p);
    if (problem.sparse) {
      for (let c = 0; c < groups.count; c++)
        addProducts(factors, unit / groups.sizes[c], groups.sums.row(c), groups.sums.row(c));
      problem.toShrinkage(factors);
    } else factors.fill(1);
    for (let c = 0; c < groups.count; c++) {
      const share = f64x2.splat(unit / groups.sizes[c]);
      for (let k: usize = 0, sum = groups.sums.row(c), center = centers.row(c); k < bytes; k += 16) {
        const exact = f64x2.mul(f64x2.mul(share, v128.load(sum + k)), v128.load(factors.data + k));
        // Rounds as the centroids will be rounded, so that the objective is theirs.
        const offset = v128.load(offsets.data + k);
        v128.store(center + k, f64x2.sub(f64x2.add(exact, offset), offset));
      }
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
    for (let b = 0, edges = this.bound.edges, count = this.bound.count; b < count; b++) {
      const e = edges[b];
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

  /** Column f of M is that of Z, cut to the length t_f. One less its factor would have few digits where t_f is small. */
  private addColumns(): void {
    const groups = this.groups;
    const lengths = this.lengths;
    const squares = newVector(lengths.length);
    const products = newVector(lengths.length);
    for (let c = 0; c < groups.count; c++) {
      addProducts(squares, groups.sizes[c], this.centers.row(c), this.centers.row(c));
      addProducts(products, 1, groups.sums.row(c), this.centers.row(c));
    }
    for (let f = 0; f < lengths.length; f++) {
      if (squares[f] === 0) continue;
      const threshold = this.problem.thresholds[f];
      const penalty = threshold * sqrt(squares[f]);
      this.total.add(penalty);
      this.gap += penalty - (lengths[f] > threshold ? threshold / lengths[f] : 1) * products[f];
    }
  }
}
