// The dual of the problem is to maximise  log det W + p − Σᵢⱼ hᵢⱼ*(Wᵢⱼ − Sᵢⱼ)  over W ≻ 0, where h is
// the penalty and h*(y) = (|y| − a)₊² / 2b; for b = 0 that is the constraint |y| ≤ a. Each W here is a range's block.
import { cholesky, choleskyLogDet } from "../../linalg/cholesky";
import { combine, entry, loadLanes, pairBytes, storeLanes } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { clamp } from "../../prox/soft-threshold";
import { PrecisionProblem, Range } from "./problem";
import { nearestSubgradient } from "./regression";

function snapLanes<T>(w: usize, guess: usize, s: usize, omega: usize, l1: usize, l2: usize, k: usize): void {
  const center = loadLanes<T>(s + k);
  const y = f64x2.sub(loadLanes<T>(guess + k), center);
  const nearest = inline.always(
    nearestSubgradient(y, loadLanes<T>(omega + k), loadLanes<T>(l1 + k), loadLanes<T>(l2 + k)),
  );
  storeLanes<T>(w + k, f64x2.add(center, nearest));
}

function snapRow(w: usize, guess: usize, problem: PrecisionProblem, i: i32, range: Range): void {
  problem.loadPenalties(i, range);
  const s = problem.s.at(i, range.first);
  const omega = problem.omega.at(i, range.first);
  const l1 = problem.l1.at(range.first);
  const l2 = problem.l2.at(range.first);
  const end = pairBytes(range.size);
  for (let k: usize = 0; k < end; k += 16) inline.always(snapLanes<v128>(w, guess, s, omega, l1, l2, k));
  if (range.size & 1) snapLanes<f64>(w, guess, s, omega, l1, l2, end);
}

/** W ← S + the subgradient of the penalty at Ω that is nearest to guess − S. */
export function snap(w: Matrix, guess: Matrix, problem: PrecisionProblem, range: Range): Matrix {
  for (let i = 0; i < range.size; i++) snapRow(w.row(i), guess.row(i), problem, range.first + i, range);
  return w;
}

/**
 * Writes a dual point that is positive definite when S is semidefinite and no weight is zero: S with its
 * correlations shrunk as far as the penalty allows.
 */
export function coldDual(w: Matrix, problem: PrecisionProblem, range: Range): void {
  const first = range.first;
  const theta = problem.theta;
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

/** Clips the upper triangle of W to the constraints, and returns Σ h* there. */
export function clip(w: Matrix, problem: PrecisionProblem, range: Range): f64 {
  const first = range.first;
  let conjugate: f64 = 0;
  for (let i = 0; i < w.rows; i++) {
    problem.loadPenalties(first + i, range);
    const s = problem.s.at(first + i, first);
    for (let j = i; j < w.cols; j++) {
      const y = w.get(i, j) - entry(s, j);
      const inside = clamp(y, problem.l1[first + j]);
      const l2 = problem.l2[first + j];
      if (l2 > 0) conjugate += ((j === i ? 0.5 : 1) * (y - inside) * (y - inside)) / l2;
      else w.set(i, j, entry(s, j) + inside);
    }
  }
  return conjugate;
}

/** The dual objective at a feasible W, whose Σ h* is `conjugate`. Leaves W's factor in its place. */
export function dualValue(w: Matrix, conjugate: f64): f64 {
  return cholesky(w) ? choleskyLogDet(w) + w.rows - conjugate : -Infinity;
}
