// The lasso of y on X along falling penalties,
//
//     minimise  ‖y − Xβ‖²/2n + λ Σⱼ σⱼ|βⱼ|,    σⱼ² = ‖xⱼ‖²/n,
//
// with the Gram matrix of only those variables that have entered. X and y are centred.
import { addChosenRows, dotRows } from "../linalg/matvec";
import { dot, maxAbs, norm } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, Vector } from "../memory/vector";
import { PacedLasso } from "./paced-lasso";

/** The violation of optimality that is let pass, relative to λ. */
const SLACK = 1e-7;
const MAX_PASSES = 2000;

export class LassoPath {
  /** β, with an entry for every variable. */
  readonly beta: Vector;
  private readonly deviations: Vector;
  private readonly lasso: PacedLasso;
  /** The variable in each of the lasso's slots, and for each variable whether it has one. */
  private readonly members: Indices;
  private readonly entered: Indices;

  /** `columns` is Xᵀ. */
  constructor(
    private readonly columns: Matrix,
    private readonly y: Vector,
  ) {
    const p = columns.rows;
    const n = y.length;
    // A lasso needs at most n nonzeros, so with twice the slots some are always free to reuse.
    const capacity = min(p, 2 * n);
    const deviations = newVector(p);
    const lasso = new PacedLasso(capacity);
    lasso.gram = scratchMatrix(capacity, capacity).block(0, 0, 0, 0);
    for (let j = 0; j < p; j++) deviations[j] = norm(columns.row(j), n) / sqrt(f64(n));
    this.beta = newVector(p);
    this.deviations = deviations;
    this.lasso = lasso;
    this.members = newIndices(capacity);
    this.entered = newIndices(p);
  }

  /** The least λ at which the present β, if zero, is optimal. */
  largest(): f64 {
    const start = mark();
    const correlations = this.correlations();
    const largest = maxAbs(correlations.data, correlations.length);
    release(start);
    return largest;
  }

  solve(lambda: f64): void {
    const lasso = this.lasso;
    let passes = 0;
    do {
      for (let k = 0; k < lasso.gram.rows; k++) lasso.l1[k] = lambda * this.deviations[this.members[k]];
      while (!this.isOptimal() && passes++ < MAX_PASSES) lasso.step();
      for (let k = 0; k < lasso.gram.rows; k++) this.beta[this.members[k]] = lasso.beta[k];
    } while (passes < MAX_PASSES && this.admitViolators(lambda));
  }

  private isOptimal(): bool {
    const lasso = this.lasso;
    for (let k = 0; k < lasso.gram.rows; k++) {
      const bound = lasso.l1[k];
      const correlation = lasso.residual[k];
      const violation =
        lasso.beta[k] === 0 ? abs(correlation) - bound : abs(correlation - copysign(bound, lasso.beta[k]));
      if (violation > SLACK * bound) return false;
    }
    return true;
  }

  /** xⱼᵀ(y − Xβ) / nσⱼ. */
  private correlations(): Vector {
    const n = this.y.length;
    const correlations = scratchVector(this.columns.rows);
    const residual = scratchVector(n).copyFrom(this.y);
    addChosenRows(residual.data, -1, this.columns, this.members, this.lasso.beta.data, this.lasso.gram.rows);
    dotRows(correlations.data, this.columns, residual.data);
    for (let j = 0; j < correlations.length; j++) if (this.deviations[j] > 0) correlations[j] /= n * this.deviations[j];
    return correlations;
  }

  private admitViolators(lambda: f64): bool {
    const lasso = this.lasso;
    const start = mark();
    const correlations = this.correlations();
    const capacity = this.members.length;
    const known = lasso.gram.rows;
    let admitted = false;
    for (let j = 0, reusable = 0; j < correlations.length; j++) {
      if (this.entered[j] || abs(correlations[j]) <= lambda * (1 + SLACK)) continue;
      let slot = lasso.gram.rows;
      if (slot === capacity) {
        while (reusable < known && lasso.beta[reusable] !== 0) reusable++;
        if (reusable === known) break;
        slot = reusable++;
        this.entered[this.members[slot]] = 0;
      } else lasso.gram.rows = lasso.gram.cols = slot + 1;
      this.seat(j, slot, correlations[j] * this.deviations[j]);
      admitted = true;
    }
    release(start);
    return admitted;
  }

  private seat(j: i32, slot: i32, correlation: f64): void {
    const lasso = this.lasso;
    const n = this.y.length;
    this.members[slot] = j;
    this.entered[j] = 1;
    for (let k = 0; k < lasso.gram.rows; k++) {
      const covariance = dot(this.columns.row(j), this.columns.row(this.members[k]), n) / n;
      lasso.gram.set(slot, k, covariance);
      lasso.gram.set(k, slot, covariance);
    }
    lasso.diagonal[slot] = lasso.gram.get(slot, slot);
    lasso.residual[slot] = correlation;
  }
}
