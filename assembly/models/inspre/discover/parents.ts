// The direct effects g on one gene j from a set P of parents, which changes.
//
// Every row i ≠ j has Mᵢⱼ = Σₖ Mᵢₖgₖ but for noise. Each parent's own knock-down is its instrument: g solves the rows of
// P exactly. Least squares over all the rows would take noise that the genes share within a cell for an effect.
// An outsider k is weighed by its row's residual r = Mₖⱼ − M[k, P]g. That is row k less θᵀ times the parents' rows, with
// θᵀ = M[k, P] M[P, P]⁻¹, so its variance is Σ θ² times theirs, plus k's own. Its test is that of Anderson and Rubin
// (1949), which holds however weak the knock-down of k is.
import { addRows, dotRows } from "../../../linalg/matvec";
import { gather } from "../../../linalg/rearrange";
import { axpy, copy, dot, entry, hadamard, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix, scratchMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, Vector } from "../../../memory/vector";
import { Screen } from "./screen";

/** A pivot below this share of the knock-down is rounding. */
const SINGULAR = 1e-8;

export class Parents {
  gene: i32 = 0;
  /** τ²: the relative variance of an effect that is passed on through a parent, beyond that of sampling. */
  distortion: f64 = 0;
  readonly members: Indices;
  readonly effects: Vector;

  /** Of the outsider last weighed: r, its variance, and the sum of the squares of the terms of M[k, P]g. */
  residual: f64 = 0;
  variance: f64 = 0;
  mediated: f64 = 0;
  /** The part of that variance which no other outsider shares. */
  ownVariance: f64 = 0;
  readonly theta: Vector;
  /** Its shift in itself, less θᵀ times the parents' shifts in it. Its effect would be r/pivot. */
  pivot: f64 = 0;

  /** M[P, P]⁻¹, whose order is the number of members. */
  private readonly inverse: Matrix;
  /** The variance of the residual in each member's row, and in the controls'. They are `stale` after a change. */
  private readonly variances: Vector;
  private controlVariance: f64 = 0;
  private stale: bool = true;
  private readonly row: Vector;
  private readonly column: Vector;
  private readonly terms: Vector;

  /** `deviations` holds the root of each shift's `uncertainty`. */
  constructor(
    private readonly screen: Screen,
    private readonly deviations: Matrix,
    capacity: i32,
  ) {
    this.members = newIndices(capacity);
    this.effects = newVector(capacity);
    this.inverse = scratchMatrix(capacity, capacity).block(0, 0, 0, 0);
    this.theta = newVector(capacity);
    this.variances = newVector(capacity);
    this.row = newVector(capacity);
    this.column = newVector(capacity);
    this.terms = newVector(capacity);
  }

  get count(): i32 {
    return this.inverse.rows;
  }

  /** An empty set with as much room. */
  another(): Parents {
    return new Parents(this.screen, this.deviations, this.members.length);
  }

  reset(gene: i32): void {
    this.gene = gene;
    this.resize(0);
  }

  /** Becomes `other` without the gene k, which need not be a member. */
  copyWithout(other: Parents, k: i32): Parents {
    this.gene = other.gene;
    this.distortion = other.distortion;
    this.resize(other.count);
    this.members.copyFrom(other.members);
    this.effects.copyFrom(other.effects);
    this.inverse.copyFrom(other.inverse);
    const slot = this.slotOf(k);
    if (slot >= 0) this.drop(slot);
    return this;
  }

  /** The slot of a member, or −1. */
  slotOf(k: i32): i32 {
    return this.members.find(k, this.count);
  }

  /** The square of the statistic for the outsider k having no direct effect. */
  weigh(k: i32): f64 {
    const shifts = this.screen.shifts;
    const count = this.count;
    this.refresh();
    const own = this.rowVariance(k);
    addRows(this.theta.fill(0).data, 1, this.inverse, this.row.data);
    this.residual = shifts.get(k, this.gene) - dot(this.row.data, this.effects.data, count);
    this.pivot = this.pivotIn(k, k);
    this.mediated = this.mediatedSquares(k);
    this.ownVariance = own + this.distortion * this.mediated;
    this.variance = this.ownVariance + this.contrastVariance(this.theta.data, -1);
    return (this.residual * this.residual) / this.variance;
  }

  /** The shift in gene l of row k, which was last weighed, less θᵀ times the parents' shifts in l. */
  pivotIn(k: i32, l: i32): f64 {
    const shifts = this.screen.shifts;
    for (let a = 0; a < this.count; a++) this.column[a] = shifts.get(this.members[a], l);
    return shifts.get(k, l) - dot(this.theta.data, this.column.data, this.count);
  }

  /**
   * `weigh`, with the variances taken at the effects that best fit the rows of k and of the members together. Where
   * a member's own row says little, those are the effects that the null hypothesis implies, and g is not.
   */
  weighJointly(k: i32): f64 {
    this.weigh(k);
    const start = mark();
    const exact = scratchVector(this.effects.length).copyFrom(this.effects);
    const residual = this.residual;
    // Generalised least squares moves each member's fitted value by its share of r.
    hadamard(this.terms.data, residual / this.variance, this.theta.data, this.variances.data, this.count);
    for (let a = 0; a < this.count; a++) this.effects[a] += dot(this.inverse.row(a), this.terms.data, this.count);
    this.stale = true;
    this.weigh(k);
    const statistic = (residual * residual) / this.variance;
    this.effects.copyFrom(exact);
    this.stale = true;
    release(start);
    return statistic;
  }

  /** Whether the knock-down of k, which was last weighed, differs from the parents' by two standard errors. */
  separates(k: i32): bool {
    return abs(this.pivot) > max(2 * this.deviations.get(k, k), SINGULAR * abs(this.screen.shifts.get(k, k)));
  }

  /** Adds k, which was last weighed, in a new last slot. */
  add(k: i32): void {
    const inverse = this.inverse;
    const slot = this.count;
    const solved = this.terms;
    dotRows(solved.data, inverse, this.column.data);
    this.members[slot] = k;
    this.effects[slot] = this.residual / this.pivot;
    axpy(this.effects.data, -this.effects[slot], solved.data, slot);
    this.resize(slot + 1);
    for (let a = 0; a < slot; a++) {
      axpy(inverse.row(a), solved[a] / this.pivot, this.theta.data, slot);
      inverse.set(a, slot, -solved[a] / this.pivot);
      inverse.set(slot, a, -this.theta[a] / this.pivot);
    }
    inverse.set(slot, slot, 1 / this.pivot);
  }

  /** Drops a member, whose slot the last one takes. */
  drop(slot: i32): void {
    const inverse = this.inverse;
    const last = this.count - 1;
    for (let a = 0; a <= last; a++) {
      if (a === slot) continue;
      const factor = -inverse.get(a, slot) / inverse.get(slot, slot);
      this.effects[a] += factor * this.effects[slot];
      axpy(inverse.row(a), factor, inverse.row(slot), last + 1);
    }
    copy(inverse.row(slot), inverse.row(last), last + 1);
    for (let a = 0; a < last; a++) inverse.set(a, slot, inverse.get(a, last));
    this.effects[slot] = this.effects[last];
    this.members[slot] = this.members[last];
    this.resize(last);
  }

  standardError(slot: i32): f64 {
    this.refresh();
    const own = this.inverse.get(slot, slot);
    const distorted = this.distortion * this.mediatedSquares(this.members[slot]) * own * own;
    return sqrt(this.contrastVariance(this.inverse.row(slot), 0) + distorted);
  }

  private resize(count: i32): void {
    this.inverse.rows = this.inverse.cols = count;
    this.stale = true;
  }

  private refresh(): void {
    if (!this.stale) return;
    this.controlVariance = this.rowVariance(this.screen.d);
    for (let a = 0; a < this.count; a++) this.variances[a] = this.rowVariance(this.members[a]);
    this.stale = false;
  }

  /** Σ (Mₖₗgₗ)² over the parents l ≠ k. */
  private mediatedSquares(k: i32): f64 {
    let total: f64 = 0;
    for (let a = 0; a < this.count; a++) {
      const term = this.screen.shifts.get(k, this.members[a]) * this.effects[a];
      if (this.members[a] !== k) total += term * term;
    }
    return total;
  }

  /** The variance of the members' residuals in `weights`, and of the controls' noise in those and `further` rows. */
  contrastVariance(weights: usize, further: f64): f64 {
    const shared = sum(weights, this.count) + further;
    let total = shared * shared * this.controlVariance;
    for (let a = 0; a < this.count; a++) total += entry(weights, a) * entry(weights, a) * this.variances[a];
    return total;
  }

  /** The variance of Mᵢⱼ − M[i, P]g, but for the noise that all rows share. It leaves M[i, P] in `row`. */
  private rowVariance(i: i32): f64 {
    const screen = this.screen;
    const members = this.members;
    const terms = this.terms;
    gather(this.row.data, screen.shifts.row(i), members, this.count);
    const own = sqrt(screen.variance(i, this.gene, dot(this.row.data, this.effects.data, this.count)));
    let total = own * own;
    for (let a = 0; a < this.count; a++) {
      terms[a] = -this.effects[a] * this.deviations.get(i, members[a]);
      let correlated = own * screen.correlations.get(members[a], this.gene);
      for (let b = 0; b < a; b++) correlated += terms[b] * screen.correlations.get(members[a], members[b]);
      total += terms[a] * (terms[a] + 2 * correlated);
    }
    return total;
  }
}
