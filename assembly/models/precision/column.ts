// A sweep of block ascent on the dual. For each column the regression of regression.ts gives β and t; the
// new column of W is W₁₁β with diagonal βᵀW₁₁β + 1/t, so W stays positive definite however roughly it is solved.
// A sparse column is solved on a working set, and costs one product with those rows of W for each set.
import { addChosenRows } from "../../linalg/matvec";
import { gatherSquare, setColumn } from "../../linalg/rearrange";
import { SymmetricRows } from "../../linalg/symmetric-rows";
import {
  addLanes,
  addProduct,
  axpy,
  clear,
  combine,
  copy,
  dot,
  dropNegligible,
  entry,
  findApart,
  findNonzeros,
  setEntry,
} from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { PrecisionProblem, Range } from "./problem";
import { Regression } from "./regression";

/** A working set below this share of the range is worth gathering into a matrix of its own. */
const GATHER_SHARE = 0.4;
const MAX_ROUNDS = 20;
/** A violator joins the working set if its error is this share of the worst. Where variables are correlated, the worst mend the rest. */
const ADMITTED_SHARE = 0.1;
/** A column's move counts as no larger than this, so that W stays well inside the cone. */
const MAX_MOVE = 0.01;

export class ColumnSweep {
  /** How far the last sweep moved W, in units of the gap, and whether the cap held any t back. */
  move: f64 = 0;
  capped: bool = false;

  private readonly full: Regression;
  private readonly gathered: Regression;
  /** The working set, and the entries that break their bound. */
  private readonly chosen: Indices;
  private readonly violators: Indices;
  /** W₁₁β. */
  private readonly column: Vector;
  /** The range in hand, its blocks, and the least entry on W's diagonal. */
  private range!: Range;
  private rows!: SymmetricRows;
  private omega!: Matrix;
  private leastVariance: f64 = 0;

  constructor(private readonly problem: PrecisionProblem) {
    this.full = new Regression(problem.p);
    this.gathered = new Regression(problem.p);
    this.chosen = newIndices(problem.p);
    this.violators = newIndices(problem.p);
    this.column = newVector(problem.p + 1);
  }

  /**
   * Updates each column of the range's blocks W and Ω, with Ωⱼⱼ held below `cap` times θⱼ. A column may keep an
   * error of `floor`, or of `errorShare` times the mean move of those before it.
   */
  run(range: Range, w: Matrix, omega: Matrix, cap: f64, errorShare: f64, floor: f64): void {
    const full = this.full;
    const start = mark();
    this.enter(range, w, omega);
    for (let j = 0; j < range.size; j++) {
      full.cap = this.gathered.cap = cap * this.problem.theta[range.first + j];
      full.acceptable = this.gathered.acceptable = max(floor, errorShare * min(this.move / max(j, 1), MAX_MOVE));
      this.problem.loadPenalties(range.first + j, range);
      if (!this.solveSparse(j)) this.solveDense(j);
      this.store(j);
    }
    this.rows.flush();
    release(start);
  }

  private enter(range: Range, w: Matrix, omega: Matrix): void {
    const full = this.full;
    this.range = range;
    this.rows = new SymmetricRows(w);
    this.omega = full.omega = omega;
    full.gram = w;
    this.move = 0;
    this.capped = false;
    this.leastVariance = Infinity;
    for (let k = 0; k < range.size; k++) {
      full.diagonal[k] = w.get(k, k);
      full.metric[k] = omega.get(k, k);
      this.leastVariance = min(this.leastVariance, w.get(k, k));
    }
  }

  /** Finds column j of Ω, and `column`. False if the working set outgrows its share. */
  private solveSparse(j: i32): bool {
    const n = this.range.size;
    const chosen = this.chosen;
    const row = this.omega.row(j);
    const t = entry(row, j);
    setEntry(row, j, 0);
    let count = findNonzeros(chosen.data, row, n);
    setEntry(row, j, t);
    this.rows.refresh(j);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (count > GATHER_SHARE * n) return false;
      this.descendOnWorkingSet(j, count);
      const kept = this.scatter(j, count);
      clear(this.column.data, n);
      addChosenRows(this.column.data, 1, this.full.gram, chosen, this.gathered.beta.data, kept);
      count = this.admitViolators(j, kept);
      if (count === kept) break;
    }
    return true;
  }

  private descendOnWorkingSet(j: i32, count: i32): void {
    const problem = this.problem;
    const full = this.full;
    const part = this.gathered;
    const chosen = this.chosen;
    const rows = this.rows;
    const first = this.range.first;
    const s = problem.s.at(first + j, first);
    const omega = this.omega.row(j);
    const start = mark();
    this.pose(part, j);
    const factor = -1 / part.ridge;
    for (let m = 0; m < count; m++) {
      const k = chosen[m];
      rows.refresh(k);
      part.beta[m] = factor * entry(omega, k);
      part.s[m] = entry(s, k);
      part.l1[m] = problem.l1[first + k];
      part.l2[m] = problem.l2[first + k];
      part.diagonal[m] = full.diagonal[k];
      part.metric[m] = full.metric[k];
    }
    part.gram = scratchMatrix(count, count);
    gatherSquare(part.gram, full.gram, chosen);
    part.findResidual();
    part.descend();
    release(start);
  }

  /** Gives a regression the terms of its own variable. */
  private pose(regression: Regression, j: i32): void {
    const problem = this.problem;
    const own = this.range.first + j;
    regression.ridge = this.omega.get(j, j);
    regression.ownLinear = problem.s.get(own, own) + problem.l1[own];
    regression.ownRidge = problem.l2[own];
  }

  /** Writes the working set's solution to Ω, drops its zeros from the set, and returns the number left. */
  private scatter(j: i32, count: i32): i32 {
    const omega = this.omega;
    const chosen = this.chosen;
    const beta = this.gathered.beta;
    const t = this.gathered.ridge;
    let kept = 0;
    for (let m = 0; m < count; m++) {
      const k = chosen[m];
      // Subtracting from zero keeps the zeros positive.
      const value = 0 - t * beta[m];
      omega.set(j, k, value);
      omega.set(k, j, value);
      chosen[kept] = k;
      beta[kept] = beta[m];
      kept += i32(value !== 0);
    }
    omega.set(j, j, t);
    return kept;
  }

  /** Adds the worst violators to a working set of `count`, unless all together are acceptable. Returns its new size. */
  private admitViolators(j: i32, count: i32): i32 {
    const problem = this.problem;
    const first = this.range.first;
    const s = problem.s.at(first + j, first);
    const l1 = problem.l1.at(first);
    const omega = this.omega.row(j);
    const violators = this.violators;
    const errors = this.gathered.residual;
    const found = findApart(violators.data, s, this.column.data, l1, this.range.size);
    let total: f64 = 0;
    let worst: f64 = 0;
    for (let m = 0; m < found; m++) {
      const k = violators[m];
      const excess = abs(entry(s, k) - this.column[k]) - entry(l1, k);
      const error = entry(omega, k) === 0 ? this.full.metric[k] * excess * excess : 0;
      errors[m] = error;
      total += error;
      if (error > worst) worst = error;
    }
    if (!(entry(omega, j) * total > this.full.acceptable)) return count;
    for (let m = 0; m < found; m++) if (errors[m] > ADMITTED_SHARE * worst) this.chosen[count++] = violators[m];
    return count;
  }

  /** Finds column j of Ω, and `column`, on the whole range. */
  private solveDense(j: i32): void {
    const problem = this.problem;
    const full = this.full;
    const first = this.range.first;
    const n = this.range.size;
    const row = this.omega.row(j);
    this.rows.flush();
    this.pose(full, j);
    copy(full.l1.data, problem.l1.at(first), n);
    copy(full.l2.data, problem.l2.at(first), n);
    copy(full.s.data, problem.s.at(first + j, first), n);
    combine(full.beta.data, -1 / full.ridge, row, 0, row, n);
    full.j = j;
    full.beta[j] = full.metric[j] = 0;
    full.l1[j] = Infinity;
    full.findResidual();
    full.descend();
    combine(this.column.data, 1, full.s.data, -1, full.residual.data, n);
    clear(row, n);
    axpy(row, -full.ridge, full.beta.data, n);
    setEntry(row, j, full.ridge);
    setColumn(this.omega, j, row);
  }

  /** Makes `column` row j of W, and counts its move. */
  private store(j: i32): void {
    const full = this.full;
    const n = this.range.size;
    const column = this.column;
    const row = full.gram.row(j);
    const t = this.omega.get(j, j);
    column[j] = full.metric[j] = 0;
    dropNegligible(column.data, this.leastVariance, n);
    column[j] = full.diagonal[j] = (1 - dot(this.omega.row(j), column.data, n)) / t;
    this.move += t * replace(row, column.data, full.metric.data, n);
    full.metric[j] = t;
    this.capped = this.capped || t === full.cap;
    this.rows.rewritten(j);
  }
}

/** y ← x. Returns Σ weightsₖ (yₖ − xₖ)², as y was. */
function replace(y: usize, x: usize, weights: usize, n: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (const end = y + (usize(n & ~3) << 3); y < end; y += 32, x += 32, weights += 32) {
    const left = f64x2.sub(v128.load(y), v128.load(x));
    even = addProduct(even, f64x2.mul(v128.load(weights), left), left);
    v128.store(y, v128.load(x));
    const right = f64x2.sub(v128.load(y, 16), v128.load(x, 16));
    odd = addProduct(odd, f64x2.mul(v128.load(weights, 16), right), right);
    v128.store(y, v128.load(x, 16), 16);
  }
  let total = addLanes(f64x2.add(even, odd));
  for (let k = 0; k < (n & 3); k++) {
    const change = entry(y, k) - entry(x, k);
    total += entry(weights, k) * change * change;
    setEntry(y, k, entry(x, k));
  }
  return total;
}
