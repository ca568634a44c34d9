// One step of block ascent on the dual. The regression of regression.ts gives β and t; the new
// column of W is W₁₁β with diagonal βᵀW₁₁β + 1/t, so W stays positive definite however roughly it is solved.
import { addChosenRows, dotRows } from "../../linalg/matvec";
import { gather, gatherSquare, setColumn } from "../../linalg/rearrange";
import { axpy, clear, combine, copy, dot, findNonzeros } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { PrecisionProblem, Range } from "./problem";
import { Regression } from "./regression";

/** A support below this share of the range is worth gathering into a matrix of its own. */
const GATHER_SHARE = 0.4;
const MAX_ROUNDS = 20;

export class ColumnUpdate {
  /** The last column's t was held at its cap. */
  capped: bool = false;
  private readonly full: Regression;
  private readonly gathered: Regression;
  private readonly support: Indices;
  private readonly values: Vector;
  private range: Range;
  private omega: Matrix;

  constructor(private readonly problem: PrecisionProblem) {
    this.full = new Regression(problem.p);
    this.gathered = new Regression(problem.p);
    this.support = newIndices(problem.p);
    this.values = newVector(problem.p);
    this.range = problem.whole;
    this.omega = problem.omega;
  }

  /** Turns to a range, whose blocks are W and Ω. */
  enter(range: Range, w: Matrix, omega: Matrix): void {
    this.range = range;
    this.omega = omega;
    this.full.omega = omega;
    this.full.gram = w;
    for (let k = 0; k < range.size; k++) {
      this.full.diagonal[k] = w.get(k, k);
      this.full.metric[k] = omega.get(k, k);
    }
  }

  /** Updates column j of the range in W and Ω, with an error of `floor` or more. Returns how far it moved. */
  run(j: i32, cap: f64, floor: f64): f64 {
    const full = this.full;
    this.load(j);
    full.cap = this.gathered.cap = cap;
    full.floor = this.gathered.floor = floor;
    let dense = false;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const count = findNonzeros(this.support.data, full.beta.data, this.range.size);
      dense = count > GATHER_SHARE * this.range.size;
      if (!dense) this.descendOnSupport(count);
      if (!dense || round === 0) this.refreshResidual(count);
      if (dense) {
        full.descend();
        break;
      }
      full.pass(true);
      const acceptable = full.measure();
      if (full.moves === 0 || !(full.error > acceptable)) break;
    }
    this.capped = full.ridge === cap;
    this.store(j, dense);
    return full.move;
  }

  private load(j: i32): void {
    const problem = this.problem;
    const full = this.full;
    const first = this.range.first;
    const n = this.range.size;
    const omega = this.omega.row(j);
    problem.loadPenalties(first + j, this.range);
    copy(full.l1.data, problem.l1.at(first), n);
    copy(full.l2.data, problem.l2.at(first), n);
    copy(full.s.data, problem.s.at(first + j, first), n);
    full.ridge = this.omega.get(j, j);
    combine(full.beta.data, -1 / full.ridge, omega, 0, omega, n);
    full.ownLinear = full.s[j] + full.l1[j];
    full.ownRidge = full.l2[j];
    full.j = j;
    copy(full.previous.data, full.gram.row(j), n);
    full.beta[j] = full.metric[j] = 0;
    full.l1[j] = Infinity;
  }

  private descendOnSupport(count: i32): void {
    const full = this.full;
    const part = this.gathered;
    const support = this.support;
    const start = mark();
    part.gram = scratchMatrix(count, count);
    gatherSquare(part.gram, full.gram, support);
    for (let m = 0; m < count; m++) {
      const k = support[m];
      part.beta[m] = full.beta[k];
      part.s[m] = full.s[k];
      part.l1[m] = full.l1[k];
      part.l2[m] = full.l2[k];
      part.diagonal[m] = full.diagonal[k];
      part.previous[m] = full.previous[k];
      part.metric[m] = full.metric[k];
    }
    dotRows(part.residual.data, part.gram, part.beta.data);
    combine(part.residual.data, 1, part.s.data, -1, part.residual.data, count);
    part.ridge = full.ridge;
    part.ownLinear = full.ownLinear;
    part.ownRidge = full.ownRidge;
    part.descend();
    for (let m = 0; m < count; m++) full.beta[support[m]] = part.beta[m];
    full.ridge = part.ridge;
    release(start);
  }

  private refreshResidual(count: i32): void {
    const full = this.full;
    gather(this.values.data, full.beta.data, this.support, count);
    copy(full.residual.data, full.s.data, this.range.size);
    addChosenRows(full.residual.data, -1, full.gram, this.support, this.values.data, count);
  }

  private store(j: i32, dense: bool): void {
    const full = this.full;
    const w = full.gram;
    const omega = this.omega;
    const n = this.range.size;
    const t = full.ridge;
    combine(w.row(j), 1, full.s.data, -1, full.residual.data, n);
    full.diagonal[j] = dot(full.beta.data, w.row(j), n) + 1 / t;
    full.metric[j] = t;
    w.set(j, j, full.diagonal[j]);
    setColumn(w, j, w.row(j));

    const row = omega.row(j);
    const stale = dense ? 0 : findNonzeros(this.support.data, row, n);
    for (let m = 0; m < stale; m++) omega.set(this.support[m], j, 0);
    // Subtracting from a cleared row keeps its zeros positive.
    clear(row, n);
    axpy(row, -t, full.beta.data, n);
    omega.set(j, j, t);
    if (dense) setColumn(omega, j, row);
    else {
      const count = findNonzeros(this.support.data, row, n);
      for (let m = 0; m < count; m++) omega.set(this.support[m], j, omega.get(j, this.support[m]));
    }
  }
}
