// Proximal gradient ascent on the dual, with steps of Barzilai and Borwein (1988). Where Ω is dense,
// the penalty pins most of W − S, and the few entries left are well conditioned. A step then costs
// one inverse, a small part of a sweep of columns. With G = W⁻¹ and the step tᵢⱼ = τ / GᵢᵢGⱼⱼ,
//
//     v = W − S + tG,    Ω = soft(v, a) / (t + b),    W ← S + v − tΩ,
//
// which makes Ω exactly sparse and W − S a subgradient of the penalty there.

import { choleskyInvert } from "../../linalg/cholesky";
import { mirrorUpper } from "../../linalg/rearrange";
import { addLanes, addProduct, combine, copy, dot, loadLanes, storeLanes } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector, Vector } from "../../memory/vector";
import { clampPair } from "../../prox/soft-threshold";
import { backtrack, Line } from "../../solve/backtracking";
import { dualValue } from "./dual";
import { PrecisionProblem, Range } from "./problem";

const FIRST_LENGTH = 0.5;
const MAX_LENGTH: f64 = 4;
const BACK_OFF = 0.3;
const MAX_BACK_OFFS = 6;
/** The method is given up unless each STRETCH of steps cuts the least move to this share. */
const STRETCH = 10;
const REDUCTION = 0.05;

/** A dual point and what goes with it, in upper triangles. */
class Point {
  readonly w: Matrix;
  readonly omega: Matrix;
  /** W's factor when the point is tried, and G once a step has begun from it. */
  readonly inverse: Matrix;

  constructor(n: i32) {
    this.w = scratchMatrix(n, n);
    this.omega = scratchMatrix(n, n);
    this.inverse = scratchMatrix(n, n);
  }
}

function copyUpper(b: Matrix, a: Matrix): Matrix {
  for (let i = 0; i < a.rows; i++) copy(b.at(i, i), a.at(i, i), a.cols - i);
  return b;
}

export class DualGradient implements Line {
  /** How far the last step left Ω from W⁻¹, squared and free of units. */
  move: f64 = Infinity;
  /** The dual objective there. */
  value: f64 = NaN;

  private here: Point;
  /** The point that is being tried, and between steps the one before `here`. */
  private other: Point;
  /** τ, and √τ / Gᵢᵢ. */
  private length: f64 = 0;
  private readonly roots: Vector;
  /** A running mean of the dual objective, which a step must pass (Zhang and Hager 2004). */
  private reference: f64 = -Infinity;
  private steps: i32 = 0;
  private leastMove: f64 = Infinity;
  private requiredMove: f64 = Infinity;
  /** What a proposal sums: Σ bᵢⱼΩᵢⱼ², and Σ tᵢⱼ(Gᵢⱼ − Ωᵢⱼ)². */
  private ridge: f64 = 0;
  private distance: f64 = 0;

  /** W and Ω are the range's blocks, and `factor` is W's. */
  constructor(
    private readonly problem: PrecisionProblem,
    private readonly range: Range,
    private readonly w: Matrix,
    private readonly omega: Matrix,
    factor: Matrix,
  ) {
    this.here = new Point(range.size);
    this.other = new Point(range.size);
    this.roots = scratchVector(range.size);
    copyUpper(this.here.w, w);
    copyUpper(this.here.inverse, factor);
  }

  /** Takes a step. False, without one, once the method has proved slow. */
  step(): bool {
    const here = this.here;
    if (this.steps % STRETCH === 1) {
      if (!(this.leastMove < this.requiredMove)) return false;
      this.requiredMove = REDUCTION * this.leastMove;
    }
    choleskyInvert(here.inverse);
    this.length = this.steps === 0 ? FIRST_LENGTH : this.spectralLength();
    return backtrack(this, this.length, BACK_OFF, MAX_BACK_OFFS) > 0;
  }

  /** Writes the last step's W and Ω to the range's blocks. */
  publish(): void {
    if (this.steps === 0) return;
    mirrorUpper(copyUpper(this.w, this.here.w));
    mirrorUpper(copyUpper(this.omega, this.here.omega));
  }

  /** The reciprocal of the curvature along the last step. */
  private spectralLength(): f64 {
    const here = this.here;
    const before = this.other;
    const change = this.roots.data;
    let curvature: f64 = 0;
    for (let i = 0, n = this.range.size; i < n; i++) {
      const count = n - i;
      combine(change, 1, here.w.at(i, i), -1, before.w.at(i, i), count);
      store<f64>(change, 0.5 * load<f64>(change));
      curvature += 2 * (dot(change, before.inverse.at(i, i), count) - dot(change, here.inverse.at(i, i), count));
    }
    return curvature > 0 ? min((this.length * this.distance) / curvature, MAX_LENGTH) : 1;
  }

  tryLength(length: f64): bool {
    const next = this.other;
    this.length = length;
    if (!this.propose()) return false;
    const value = dualValue(copyUpper(next.inverse, next.w), 0.5 * this.ridge);
    if (!(value > this.reference)) return false;
    this.other = this.here;
    this.here = next;
    this.value = value;
    this.move = this.distance / length;
    this.leastMove = min(this.leastMove, this.move);
    this.reference = this.steps++ === 0 ? value - 1 : 0.8 * this.reference + 0.2 * value;
    return true;
  }

  /** Writes the next W and Ω. False if Ω's diagonal is not positive. */
  private propose(): bool {
    const n = this.range.size;
    for (let i = 0; i < n; i++) this.roots[i] = sqrt(this.length) / this.here.inverse.get(i, i);
    this.ridge = this.distance = 0;
    for (let i = 0; i < n; i++) {
      const end = n - ((n - i - 1) & 1);
      this.problem.loadPenalties(this.range.first + i, this.range);
      this.proposeEntries<f64>(i, i, i + 1, 0.5);
      this.proposeEntries<v128>(i, i + 1, end, 2);
      if (end < n) this.proposeEntries<f64>(i, end, n, 1);
      if (!(this.other.omega.get(i, i) > 0)) return false;
    }
    return true;
  }

  /** Does so in row i, for the columns [from, to). Each lane counts `weight` times in the sums. */
  private proposeEntries<T>(i: i32, from: i32, to: i32, weight: f64): void {
    const problem = this.problem;
    const first = this.range.first;
    const s = problem.s.at(first + i, first);
    const l1 = problem.l1.at(first);
    const l2 = problem.l2.at(first);
    const present = this.here.w.row(i);
    const inverse = this.here.inverse.row(i);
    const w = this.other.w.row(i);
    const omega = this.other.omega.row(i);
    const roots = this.roots.data;
    const root = f64x2.splat(this.roots[i]);
    let ridge = f64x2.splat(0);
    let distance = ridge;
    for (let k = usize(from) << 3, end = usize(to) << 3; k < end; k += sizeof<T>()) {
      const t = f64x2.mul(root, loadLanes<T>(roots + k));
      const gradient = loadLanes<T>(inverse + k);
      const aim = addProduct(loadLanes<T>(present + k), t, gradient);
      const v = f64x2.sub(aim, loadLanes<T>(s + k));
      const b = loadLanes<T>(l2 + k);
      const value = f64x2.div(f64x2.sub(v, clampPair(v, loadLanes<T>(l1 + k))), f64x2.add(t, b));
      const shortfall = f64x2.sub(gradient, value);
      storeLanes<T>(omega + k, value);
      storeLanes<T>(w + k, f64x2.sub(aim, f64x2.mul(t, value)));
      ridge = addProduct(ridge, f64x2.mul(b, value), value);
      distance = addProduct(distance, f64x2.mul(t, shortfall), shortfall);
    }
    this.ridge += weight * addLanes(ridge);
    this.distance += weight * addLanes(distance);
  }
}
