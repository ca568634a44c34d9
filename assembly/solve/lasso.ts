// The elastic net in Gram form:
//
//     minimise  ½ βᵀGβ − sᵀβ + Σₖ (l1ₖ |βₖ| + (ridge · l2ₖ / 2) βₖ²),    G ⪰ 0,
//
// by coordinate descent, with a Newton step on the support for when that crawls.
import { cholesky, choleskySolveVector } from "../linalg/cholesky";
import { addChosenRows } from "../linalg/matvec";
import { gatherSquare } from "../linalg/rearrange";
import { dot, entry, findNonzeros } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, Vector } from "../memory/vector";
import { soft } from "../prox/soft-threshold";

/** Moves wait until there are this many, so that the residual is read once for them all. */
const BATCH = 4;

export class GramLasso {
  /** G, whose order is the number of entries in use in each vector. */
  gram: Matrix = Matrix.view(0, 0, 0, 0);
  readonly beta: Vector;
  /** s − Gβ, which every move keeps current. */
  readonly residual: Vector;
  readonly diagonal: Vector;
  /** An infinite entry holds its coordinate at zero. */
  readonly l1: Vector;
  readonly l2: Vector;
  ridge: f64 = 0;
  /** How many coordinates the last pass moved. */
  moves: i32 = 0;

  private readonly waiting: Indices = newIndices(BATCH);
  private readonly steps: Vector = newVector(BATCH);

  constructor(capacity: i32) {
    this.beta = newVector(capacity);
    this.residual = newVector(capacity);
    this.diagonal = newVector(capacity);
    this.l1 = newVector(capacity);
    this.l2 = newVector(capacity);
  }

  /** Minimises over each coordinate in turn. */
  pass(): void {
    const gram = this.gram;
    const beta = this.beta;
    const residual = this.residual;
    const l1 = this.l1;
    const l2 = this.l2;
    const diagonal = this.diagonal;
    const ridge = this.ridge;
    const waiting = this.waiting;
    const steps = this.steps;
    let moves = 0;
    let count = 0;
    for (let k = 0, n = gram.rows; k < n; k++) {
      const old = beta[k];
      let correlation = residual[k] + diagonal[k] * old;
      // A zero that only the waiting moves would disturb is left for the next pass.
      if (old === 0 && abs(correlation) <= l1[k]) continue;
      const row = gram.row(k);
      if (count > 0) correlation -= steps[0] * entry(row, waiting[0]);
      if (count > 1) correlation -= steps[1] * entry(row, waiting[1]);
      if (count > 2) correlation -= steps[2] * entry(row, waiting[2]);
      const curvature = diagonal[k] + ridge * l2[k];
      const value = soft(correlation, l1[k]) * (1 / curvature);
      if (value === old) continue;
      beta[k] = value;
      moves++;
      waiting[count] = k;
      steps[count] = value - old;
      if (++count < BATCH) continue;
      addChosenRows(residual.data, -1, gram, waiting, steps.data, count);
      count = 0;
    }
    addChosenRows(residual.data, -1, gram, waiting, steps.data, count);
    this.moves = moves;
  }

  /**
   * Steps toward the minimum over the present signs; a coordinate that would cross zero stops there.
   * False if there was no descent, as when G is singular on the support.
   */
  newtonStep(): bool {
    const start = mark();
    const support = newIndices(this.gram.rows);
    const count = findNonzeros(support.data, this.beta.data, this.gram.rows);
    const factor = this.hessian(support, count);
    const negativeGradient = scratchVector(count);
    for (let m = 0; m < count; m++) {
      const k = support[m];
      negativeGradient[m] =
        this.residual[k] - copysign(this.l1[k], this.beta[k]) - this.ridge * this.l2[k] * this.beta[k];
    }
    const descended = cholesky(factor) && this.searchLine(factor, negativeGradient, support);
    release(start);
    return descended;
  }

  /** The Hessian on the first `count` of `support`, in new scratch space. */
  protected hessian(support: Indices, count: i32): Matrix {
    const hessian = scratchMatrix(count, count);
    gatherSquare(hessian, this.gram, support);
    for (let m = 0; m < count; m++) hessian.add(m, m, this.ridge * this.l2[support[m]]);
    return hessian;
  }

  private searchLine(factor: Matrix, negativeGradient: Vector, support: Indices): bool {
    const beta = this.beta;
    const count = negativeGradient.length;
    const direction = scratchVector(count).copyFrom(negativeGradient);
    const step = scratchVector(count);
    choleskySolveVector(factor, direction.data);
    let firstCrossing: f64 = 1;
    for (let m = 0; m < count; m++) {
      const reach = -beta[support[m]] / direction[m];
      if (reach > 0 && this.l1[support[m]] > 0) firstCrossing = min(firstCrossing, reach);
    }
    for (let tries = 0; tries < 5; tries++) {
      const length = tries < 4 ? max(firstCrossing, 1 / f64(1 << (2 * tries))) : firstCrossing;
      for (let m = 0; m < count; m++) {
        const reach = -beta[support[m]] / direction[m];
        step[m] = reach > 0 && reach <= length && this.l1[support[m]] > 0 ? -beta[support[m]] : length * direction[m];
      }
      let gain = 2 * dot(negativeGradient.data, step.data, count);
      for (let m = 0; m < count; m++) {
        const image = dot(factor.at(m, m), step.at(m), count - m);
        gain -= image * image;
      }
      if (gain > 0) {
        for (let m = 0; m < count; m++) beta[support[m]] += step[m];
        addChosenRows(this.residual.data, -1, this.gram, support, step.data, count);
        return true;
      }
      if (!(length > firstCrossing)) break;
    }
    return false;
  }
}
