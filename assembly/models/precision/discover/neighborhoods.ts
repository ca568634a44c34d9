// Each variable's neighbours, by adding and dropping regressors under the extended BIC (Chen and Chen 2008) with
// γ = ½. Greedy search with backward steps needs weaker conditions than the lasso does (Johnson, Jalali and
// Ravikumar 2012), and leaves coefficients that are not shrunk.
//
// That misses neighbours which are each weak but matter together. So where the rows allow a regression on all the
// variables, one whose neighbours fail the F test against it takes them all, which makes its tests exact.

import { COLLINEAR } from "../../../infer/least-squares";
import { fisherTail } from "../../../infer/tails";
import { cholesky, choleskyInvert } from "../../../linalg/cholesky";
import { addChosenRows } from "../../../linalg/matvec";
import { copy } from "../../../linalg/vector";
import { Matrix, newMatrix, scratchMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { Correlations, NodeRegression } from "./regression";

/** A neighbourhood takes at most a third of the rows, and the tests' cost grows with the square of this. */
const MAX_NEIGHBORS = 150;
/** With fewer degrees of freedom, a perfect fit to rounded or ranked data may be chance. */
const EXACT_DF = 10;
/** The level of the test for lack of fit. */
const LACK_OF_FIT = 0.05;

export class Neighborhoods {
  readonly regression: NodeRegression;
  /** 1 for a variable that is left out: a constant, or an exact combination of others. */
  readonly excluded: Indices;
  /** (i, j): the product of the residual variances of i and j, given i's neighbours but j. */
  readonly spreads: Matrix;
  /** (i, j): the residual variance of i, given its neighbours and j, for each degree of freedom. */
  readonly residuals: Matrix;

  private readonly capacity: i32;
  private readonly sizes: Indices;
  private readonly neighbors: Indices;
  private readonly complete: Indices;
  /** For every variable, its residual's variance and its covariance with the response, given the members. */
  private readonly variances: Vector;
  private readonly covariances: Vector;
  private readonly scratch: Vector;
  private readonly barred: Indices;
  /** R⁻¹, where `saturate` could find it. */
  saturated: Matrix | null = null;

  constructor(readonly correlations: Correlations) {
    const p = correlations.r.rows;
    const capacity = min(p - 1, i32(min<f64>(correlations.size / 3, MAX_NEIGHBORS)));
    const excluded = newIndices(p);
    for (let j = 0; j < p; j++) excluded[j] = i32(correlations.r.get(j, j) === 0);
    // A test may add one rival.
    this.regression = new NodeRegression(correlations, capacity + 1);
    this.excluded = excluded;
    this.spreads = newMatrix(p, p);
    this.residuals = newMatrix(p, p);
    this.capacity = capacity;
    this.sizes = newIndices(p);
    this.neighbors = newIndices(p * capacity);
    this.complete = newIndices(p);
    this.variances = newVector(p);
    this.covariances = newVector(p);
    this.scratch = newVector(p);
    this.barred = newIndices(p);
  }

  /** What the criterion charges for a neighbour, in deviance. */
  charge(): f64 {
    return Math.log(this.correlations.size * this.sizes.length);
  }

  size(i: i32): i32 {
    return this.sizes[i];
  }

  /** Whether i takes all the other variables, so that nothing was chosen. */
  isComplete(i: i32): bool {
    return this.complete[i] === 1;
  }

  neighbor(i: i32, k: i32): i32 {
    return this.neighbors[i * this.capacity + k];
  }

  /** Regresses each variable on all those not excluded, if a neighbourhood has room for them and R is positive definite. */
  saturate(): void {
    const r = this.correlations.r;
    this.saturated = null;
    if (this.capacity < r.rows - 1) return;
    const inverse = scratchMatrix(r.rows, r.cols).copyFrom(r);
    for (let i = 0; i < r.rows; i++) {
      for (let j = i; j < r.cols; j++) if (this.excluded[i] | this.excluded[j]) inverse.set(i, j, f64(i === j));
    }
    if (!cholesky(inverse)) return;
    for (let j = 0; j < r.rows; j++) if (inverse.get(j, j) * inverse.get(j, j) <= COLLINEAR) return;
    choleskyInvert(inverse);
    this.saturated = inverse;
  }

  /** Chooses the neighbours of i. False if they determine it exactly, which excludes it. */
  select(i: i32): bool {
    const regression = this.regression;
    const charge = this.charge();
    if (this.excluded[i]) return true;
    this.begin(i);
    // Each step lowers the criterion unless pairs have unequal rows, so the steps are counted too.
    for (let steps = 0; steps < 4 * this.capacity && regression.count < this.capacity; steps++) {
      const j = this.bestCandidate();
      if (j < 0) break;
      const usable = regression.weighVariable(j);
      if (usable && regression.deviance(regression.gain() / regression.residualSquares, regression.df(j)) <= charge)
        break;
      const left = regression.residualSquares - regression.gain();
      if (usable && abs(left) <= COLLINEAR && regression.df(j) >= EXACT_DF) {
        this.excluded[i] = 1;
        return false;
      }
      this.barred[j] = 1;
      if (!usable || left <= COLLINEAR) continue;
      this.add(j);
      while (this.dropWeakest(charge));
    }
    this.complete[i] = i32(this.lacksFit(i));
    if (this.complete[i]) this.addAll();
    this.record(i);
    return true;
  }

  private addAll(): void {
    for (let j = 0; j < this.barred.length; j++) if (!this.barred[j] && this.regression.weighVariable(j)) this.add(j);
  }

  private lacksFit(i: i32): bool {
    const p = this.sizes.length;
    const left = p - 1 - this.regression.count;
    const df = this.correlations.size - p;
    const inverse = this.saturated;
    // Pairwise correlations disagree with each other, which the test would take for a lack of fit.
    if (!inverse || left === 0 || this.correlations.counts) return false;
    const statistic = ((this.regression.residualSquares * inverse.get(i, i) - 1) * df) / left;
    return fisherTail(statistic / this.correlations.inflation, left, df) < LACK_OF_FIT;
  }

  /** Leaves `regression` as that of i on its neighbours. */
  restore(i: i32): void {
    this.begin(i);
    for (let k = 0; k < this.size(i); k++) {
      if (this.regression.weighVariable(this.neighbor(i, k))) this.add(this.neighbor(i, k));
    }
  }

  /** The squared t statistic of a variable that is not a member. */
  statistic(j: i32): f64 {
    const gain = (this.covariances[j] * this.covariances[j]) / this.variances[j];
    const left = this.regression.residualSquares - gain;
    const df = this.regression.df(j);
    if (!(this.variances[j] > COLLINEAR && df > 0)) return 0;
    return left > 0 ? (df * gain) / left : Infinity;
  }

  private begin(i: i32): void {
    this.regression.begin(i);
    this.variances.fill(1);
    copy(this.covariances.data, this.correlations.r.row(i), this.covariances.length);
    this.barred.copyFrom(this.excluded);
    this.barred[i] = 1;
  }

  private bestCandidate(): i32 {
    let best = -1;
    let highest: f64 = 0;
    for (let j = 0; j < this.barred.length; j++) {
      const statistic = this.barred[j] ? 0 : this.statistic(j);
      if (statistic <= highest) continue;
      highest = statistic;
      best = j;
    }
    return best;
  }

  private add(j: i32): void {
    this.project(j, -1);
    this.regression.add(j);
  }

  private dropWeakest(charge: f64): bool {
    const regression = this.regression;
    const weakest = regression.weakestBelow(charge);
    if (weakest < 0) return false;
    const j = regression.members[weakest];
    regression.drop(weakest);
    regression.weighVariable(j);
    this.project(j, 1);
    this.barred[j] = 0;
    return true;
  }

  /** Takes the residual of j, which was last weighed, out of every variable, or with sign 1 puts it back. */
  private project(j: i32, sign: f64): void {
    const regression = this.regression;
    const r = this.correlations.r;
    const shared = this.scratch;
    copy(shared.data, r.row(j), r.cols);
    addChosenRows(shared.data, -1, r, regression.members, regression.loadings.data, regression.count);
    for (let k = 0; k < r.cols; k++) {
      const loading = (sign * shared[k]) / regression.spare;
      this.variances[k] += loading * shared[k];
      this.covariances[k] += loading * regression.covariance;
    }
  }

  private record(i: i32): void {
    const regression = this.regression;
    const residual = regression.residualSquares;
    for (let j = 0; j < this.sizes.length; j++) {
      const variance = this.variances[j];
      const gain = variance > COLLINEAR ? (this.covariances[j] * this.covariances[j]) / variance : 0;
      this.spreads.set(i, j, residual * variance);
      this.residuals.set(i, j, (gain < residual ? residual - gain : residual) / regression.df(j));
    }
    this.sizes[i] = regression.count;
    for (let slot = 0; slot < regression.count; slot++) {
      const j = regression.members[slot];
      this.neighbors[i * this.capacity + slot] = j;
      this.spreads.set(i, j, (residual + regression.loss(slot)) / regression.inverse.get(slot, slot));
      this.residuals.set(i, j, residual / (regression.df(j) + 1));
    }
  }
}
