// The dual of the problem is to maximise  log det W + p − Σᵢⱼ hᵢⱼ*(Wᵢⱼ − Sᵢⱼ)  over W ≻ 0, where h is
// the penalty and h*(y) = (|y| − a)₊² / 2b; for b = 0 that is the constraint |y| ≤ a.
//
// If W − S is a subgradient of h at Ω, the gap is Σ (μ − log(1 + μ)) over the eigenvalues μ of
// ΩW − I. With δ² = Σμ² = tr((ΩW − I)²) < 1 and Ω ≻ 0, W is positive definite and the sum is at most
// −δ − log(1 − δ) (Nesterov 2004, theorem 4.1.8). That takes one sparse product and no factorisation.
import { cholesky, choleskyLogDet } from "../../linalg/cholesky";
import { addChosenRows } from "../../linalg/matvec";
import { multiply, PLAIN } from "../../linalg/product";
import { gather, traceOfSquare } from "../../linalg/rearrange";
import { invertSparse } from "../../linalg/sparse-inverse";
import { clear, combine, entry, findNonzeros, pairBytes } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newIndices, scratchVector, Vector } from "../../memory/vector";
import { clamp } from "../../prox/soft-threshold";
import { PrecisionProblem, Range } from "./problem";
import { nearestSubgradient } from "./regression";

/** The rounding error allowed for, relative to the size of the objective's terms. */
const ROUNDING = 8 * f64.EPSILON;
/** Above this δ the bound is loose, and the dual is evaluated directly. */
const MAX_DELTA = 0.7;

/** S + the subgradient at Ω that is nearest to guess − S, for two entries. */
function snapPair(s: v128, guess: v128, omega: v128, l1: v128, l2: v128): v128 {
  return f64x2.add(s, nearestSubgradient(f64x2.sub(guess, s), omega, l1, l2));
}

function snapRow(w: usize, guess: usize, problem: PrecisionProblem, i: i32, range: Range): void {
  problem.loadPenalties(i, range);
  const s = problem.s.at(i, range.first);
  const omega = problem.omega.at(i, range.first);
  const l1 = problem.l1.at(range.first);
  const l2 = problem.l2.at(range.first);
  const end = pairBytes(range.size);
  for (let k: usize = 0; k < end; k += 16) {
    const pair = snapPair(
      v128.load(s + k),
      v128.load(guess + k),
      v128.load(omega + k),
      v128.load(l1 + k),
      v128.load(l2 + k),
    );
    v128.store(w + k, pair);
  }
  if (range.size & 1) {
    const last = snapPair(
      v128.load64_zero(s + end),
      v128.load64_zero(guess + end),
      v128.load64_zero(omega + end),
      v128.load64_zero(l1 + end),
      v128.load64_zero(l2 + end),
    );
    store<f64>(w + end, f64x2.extract_lane(last, 0));
  }
}

/** R ← ΩW, by rows if Ω is sparse. */
function multiplySparse(r: Matrix, omega: Matrix, w: Matrix): void {
  const n = omega.rows;
  const support = newIndices(n);
  const values = scratchVector(n);
  let nonzeros = 0;
  for (let i = 0; i < n; i++) nonzeros += findNonzeros(support.data, omega.row(i), n);
  if (nonzeros > omega.size / 2) {
    multiply(r, omega, w, PLAIN);
    return;
  }
  for (let i = 0; i < n; i++) {
    const count = findNonzeros(support.data, omega.row(i), n);
    gather(values.data, omega.row(i), support, count);
    clear(r.row(i), n);
    addChosenRows(r.row(i), 1, w, support, values.data, count);
  }
}

/**
 * Writes a dual point for `range` that is positive definite when S is semidefinite and no weight is
 * zero: S with its correlations shrunk as far as the penalty allows. `theta` is the diagonal solution.
 */
export function coldDual(w: Matrix, problem: PrecisionProblem, range: Range, theta: Vector): void {
  const first = range.first;
  let shrink: f64 = 1;
  for (let i = first; i < first + range.size; i++) {
    problem.loadPenalties(i, range);
    for (let j = first; j < i; j++) {
      const room = problem.l1[j] + (problem.l2[j] > 0 ? 0.25 * problem.l2[j] * sqrt(theta[i] * theta[j]) : 0);
      if (shrink * abs(problem.s.get(i, j)) > room) shrink = room / abs(problem.s.get(i, j));
    }
  }
  for (let i = 0; i < range.size; i++) {
    const s = problem.s.at(first + i, first);
    combine(w.row(i), 1 - shrink, s, 0, s, range.size);
    w.set(i, i, 1 / theta[first + i]);
  }
}

/** The objective and its gap on one range of variables. */
export class RangeGap {
  loss: f64 = 0;
  penalty: f64 = 0;
  gap: f64 = Infinity;
  /** The objective falls without limit along tΩ. */
  unbounded: bool = false;
  private rounding: f64 = 0;

  constructor(
    private readonly problem: PrecisionProblem,
    private readonly range: Range,
  ) {}

  /**
   * The gap by the bound above, provided that Ω ≻ 0. `guess` is the range's block of a symmetric
   * estimate of W. Overwrites the range's block of Σ.
   */
  screen(guess: Matrix): f64 {
    const problem = this.problem;
    const range = this.range;
    const start = mark();
    const w = range.of(problem.sigma);
    const r = scratchMatrix(range.size, range.size);
    for (let i = 0; i < range.size; i++) snapRow(w.row(i), guess.row(i), problem, range.first + i, range);
    multiplySparse(r, range.of(problem.omega), w);
    for (let i = 0; i < range.size; i++) r.add(i, i, -1);
    const delta = sqrt(abs(traceOfSquare(r)));
    release(start);
    return delta < MAX_DELTA ? -delta - Math.log1p(-delta) : Infinity;
  }

  /** Sets every field, and the range's block of Σ. `screened` is what `screen` gives for this Ω. */
  complete(guess: Matrix, screened: f64): void {
    const start = mark();
    this.evaluate(this.invert());
    if (screened < Infinity && this.problem.inflation[this.range.first] === 1) this.gap = screened;
    else this.gap = max(0, this.loss + this.penalty - this.dualValueNear(guess));
    this.gap += this.rounding;
    release(start);
  }

  /** Finds Σ and returns log det of the result, whose diagonal is inflated until it is positive definite. */
  private invert(): f64 {
    const problem = this.problem;
    const range = this.range;
    const sigma = range.of(problem.sigma);
    const omega = range.of(problem.omega);
    for (let extra: f64 = 0; extra < 1e12; extra = max(4 * extra, 1.0 / 64)) {
      sigma.copyFrom(omega);
      for (let i = 0; i < range.size; i++) {
        problem.inflation[range.first + i] = 1 + extra;
        sigma.set(i, i, omega.get(i, i) * (1 + extra));
      }
      const logDet = invertSparse(sigma);
      if (!isNaN(logDet)) return logDet;
    }
    return NaN;
  }

  private evaluate(logDet: f64): void {
    const problem = this.problem;
    const first = this.range.first;
    const n = this.range.size;
    const support = newIndices(n);
    let trace: f64 = 0;
    let magnitude: f64 = 0;
    let lasso: f64 = 0;
    let ridge: f64 = 0;
    for (let i = first; i < first + n; i++) {
      problem.loadPenalties(i, this.range);
      let rowTrace: f64 = 0;
      for (let k = 0, count = findNonzeros(support.data, problem.omega.at(i, first), n); k < count; k++) {
        const j = first + support[k];
        const value = problem.omega.get(i, j) * (i === j ? problem.inflation[i] : 1);
        const term = problem.s.get(i, j) * value;
        rowTrace += term;
        magnitude += abs(term);
        lasso += problem.l1[j] * abs(value);
        ridge += 0.5 * problem.l2[j] * value * value;
      }
      trace += rowTrace;
    }
    this.loss = trace - logDet;
    this.penalty = lasso + ridge;
    this.rounding = ROUNDING * (magnitude + this.penalty + abs(logDet) + n);
    this.unbounded = ridge === 0 && trace + lasso < -this.rounding && isFinite(logDet);
  }

  /** The dual objective at the first feasible point on the way from `guess` to the cold start. */
  private dualValueNear(guess: Matrix): f64 {
    const n = this.range.size;
    const w = scratchMatrix(n, n);
    const theta = this.problem.diagonalSolution(scratchVector(this.problem.p));
    for (let share: f64 = 1; share >= 0; share -= 0.5) {
      coldDual(w, this.problem, this.range, theta);
      for (let i = 0; i < n; i++) combine(w.row(i), 1 - share, w.row(i), share, guess.row(i), n);
      const value = this.dualValue(w);
      if (isFinite(value)) return value;
    }
    return -Infinity;
  }

  /** The dual objective at W, once clipped to the constraints. Spoils W. */
  private dualValue(w: Matrix): f64 {
    const problem = this.problem;
    const first = this.range.first;
    let conjugate: f64 = 0;
    for (let i = 0; i < w.rows; i++) {
      problem.loadPenalties(first + i, this.range);
      const s = problem.s.at(first + i, first);
      for (let j = 0; j < w.cols; j++) {
        const y = w.get(i, j) - entry(s, j);
        const inside = clamp(y, problem.l1[first + j]);
        const l2 = problem.l2[first + j];
        if (l2 > 0) conjugate += ((y - inside) * (y - inside)) / (2 * l2);
        else w.set(i, j, entry(s, j) + inside);
      }
    }
    return cholesky(w) ? choleskyLogDet(w) + w.rows - conjugate : -Infinity;
  }
}
