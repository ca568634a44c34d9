// Proximal gradient ascent on the dual, with steps of Barzilai and Borwein (1988). Where Ω is dense,
// the penalty pins most of W − S, and the few entries left are well conditioned. A step then costs
// one inverse, a tenth of a sweep of columns. With G = W⁻¹ and the step tᵢⱼ = τ / GᵢᵢGⱼⱼ,
//
//     v = W − S + tG,    Ω = soft(v, a) / (t + b),    W ← S + v − tΩ,
//
// which makes Ω exactly sparse and W − S a subgradient of the penalty there.

import { cholesky, choleskyInvert, choleskyLogDet } from "../../linalg/cholesky";
import { mirrorUpper } from "../../linalg/rearrange";
import { combine, dot, entry } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector } from "../../memory/vector";
import { soft } from "../../prox/soft-threshold";
import { backtrack, Line } from "../../solve/backtracking";
import { PrecisionProblem, Range } from "./problem";

const MAX_LENGTH: f64 = 4;
const BACK_OFF = 0.3;
const MAX_BACK_OFFS = 6;
/** The method is given up unless each STRETCH of steps cuts the least move to this share. */
const STRETCH = 10;
const REDUCTION = 0.05;

export class DualGradient implements Line {
  /** How far the last step left Ω from W⁻¹, squared and free of units. */
  move: f64 = Infinity;

  private readonly inverse: Matrix;
  /** τ. */
  private length: f64 = 0.5;
  /** A running mean of the dual objective, which a step must pass (Zhang and Hager 2004). */
  private reference: f64 = -Infinity;
  private steps: i32 = 0;
  private leastMove: f64 = Infinity;
  private requiredMove: f64 = Infinity;
  /** What `propose` sums: the penalty's conjugate, and Σ ΔWᵢⱼ² GᵢᵢGⱼⱼ. */
  private conjugate: f64 = 0;
  private distance: f64 = 0;
  /** The point that is being tried, and the factor of its W. They last for one step. */
  private nextW!: Matrix;
  private nextOmega!: Matrix;
  private factor!: Matrix;

  /** W and Ω are the range's blocks. */
  constructor(
    private readonly problem: PrecisionProblem,
    private readonly range: Range,
    private readonly w: Matrix,
    private readonly omega: Matrix,
  ) {
    this.inverse = scratchMatrix(range.size, range.size);
  }

  /** Takes a step. False, with W and Ω as they were, once the method has proved slow. */
  step(): bool {
    if (this.steps === 0) {
      if (!cholesky(this.inverse.copyFrom(this.w))) return false;
      choleskyInvert(this.inverse);
    } else if (this.steps % STRETCH === 1) {
      if (!(this.leastMove < this.requiredMove)) return false;
      this.requiredMove = REDUCTION * this.leastMove;
    }
    const start = mark();
    const n = this.range.size;
    this.nextW = scratchMatrix(n, n);
    this.nextOmega = scratchMatrix(n, n);
    this.factor = scratchMatrix(n, n);
    const found = backtrack(this, this.length, BACK_OFF, MAX_BACK_OFFS) > 0;
    release(start);
    return found;
  }

  tryLength(length: f64): bool {
    this.length = length;
    if (!this.propose(this.nextW, this.nextOmega) || !cholesky(this.factor.copyFrom(this.nextW))) return false;
    const value = choleskyLogDet(this.factor) - this.conjugate;
    if (!(value > this.reference)) return false;
    this.accept(this.nextW, this.nextOmega, this.factor, value);
    return true;
  }

  /** Writes the upper triangles of the next W and Ω. False if Ω's diagonal is not positive. */
  private propose(w: Matrix, omega: Matrix): bool {
    const n = this.range.size;
    const roots = scratchVector(n);
    for (let i = 0; i < n; i++) roots[i] = sqrt(this.length) / this.inverse.get(i, i);
    this.conjugate = this.distance = 0;
    for (let i = 0; i < n; i++) {
      this.proposeRow(w, omega, i, roots.data);
      if (!(omega.get(i, i) > 0)) return false;
    }
    return true;
  }

  private proposeRow(w: Matrix, omega: Matrix, i: i32, roots: usize): void {
    const problem = this.problem;
    const first = this.range.first;
    problem.loadPenalties(first + i, this.range);
    const s = problem.s.at(first + i, first);
    const l1 = problem.l1.at(first);
    const l2 = problem.l2.at(first);
    const present = this.w.row(i);
    const slope = this.inverse.row(i);
    let conjugate: f64 = 0;
    let distance: f64 = 0;
    for (let j = i, n = w.cols; j < n; j++) {
      const t = entry(roots, i) * entry(roots, j);
      const aim = entry(present, j) + t * entry(slope, j);
      const value = soft(aim - entry(s, j), entry(l1, j)) / (t + entry(l2, j));
      const shortfall = entry(slope, j) - value;
      const count: f64 = j === i ? 1 : 2;
      omega.set(i, j, value);
      w.set(i, j, aim - t * value);
      conjugate += count * entry(l2, j) * value * value;
      distance += count * t * shortfall * shortfall;
    }
    this.conjugate += 0.5 * conjugate;
    this.distance += this.length * distance;
  }

  private accept(w: Matrix, omega: Matrix, factor: Matrix, value: f64): void {
    const n = this.range.size;
    mirrorUpper(w);
    mirrorUpper(omega);
    choleskyInvert(factor);
    this.omega.copyFrom(omega);
    let curvature: f64 = 0;
    for (let i = 0; i < n; i++) {
      const change = omega.row(i);
      combine(change, 1, w.row(i), -1, this.w.row(i), n);
      curvature += dot(change, this.inverse.row(i), n) - dot(change, factor.row(i), n);
    }
    this.w.copyFrom(w);
    this.inverse.copyFrom(factor);
    this.move = this.distance / (this.length * this.length);
    this.leastMove = min(this.leastMove, this.move);
    this.length = curvature > 0 ? min(this.distance / curvature, MAX_LENGTH) : 1;
    this.reference = this.steps++ === 0 ? value - 1 : 0.8 * this.reference + 0.2 * value;
  }
}
