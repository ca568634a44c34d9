// What rounding can do to the two objectives of gap.ts, to first order. A sum of k products is taken to err by at
// most γ(k) = √k ε/2 times the sum of their magnitudes. The worst case has k for √k, but needs every rounding to
// fall one way (Higham and Mary 2019); and the errors below, one for each entry, are added as if they all did.
import { hadamard, sumAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { scratchVector, Vector } from "../../memory/vector";
import { ShrinkProblem } from "./problem";

function gamma(terms: f64): f64 {
  return 0.5 * f64.EPSILON * sqrt(terms);
}

/** Σₖₗ |Xₖₗ| uₖ vₗ, for u, v ≥ 0. */
function weigh(x: Matrix, u: Vector, v: Vector): f64 {
  const start = mark();
  const row = scratchVector(x.cols);
  let total: f64 = 0;
  for (let k = 0; k < x.rows; k++) {
    hadamard(row.data, u[k], x.row(k), v.data, x.cols);
    total += sumAbs(row.data, x.cols);
  }
  release(start);
  return total;
}

/**
 * The error of either objective, but for its factorisation. `multiplier` bounds |Yᵢⱼ| and |h′(Rᵢⱼ)|, and `value`
 * is the size of the objective's terms. An error in Sₖₗ or in Wₖₗ moves the objective by Ωₖₗ times itself.
 * - Sₖₗ sums n products of centred data, and tr(SΩ) sums rows of p. Both are within γ √(Sₖₖ Sₗₗ) for each entry.
 * - An entry of R sums 2p products and Cᵢⱼ, and one of W sums m + q. Either way the objective moves by at most
 *   γ · multiplier · Σᵢⱼ (|A||Ω||B| + |C|)ᵢⱼ.
 */
export function summationError(problem: ShrinkProblem, multiplier: f64, value: f64): f64 {
  const p = problem.p;
  const left = problem.left;
  const right = problem.right;
  const start = mark();
  const deviations = scratchVector(p);
  const weights = scratchVector(p);
  for (let k = 0; k < p; k++) {
    deviations[k] = 1 / problem.units[k];
    weights[k] = multiplier * left.columnSums[k];
  }
  const sample = weigh(problem.omega, deviations, deviations);
  const penalty = weigh(problem.omega, weights, right.columnSums) + multiplier * sumAbs(problem.c.data, problem.size);
  release(start);
  const longest = max(2 * p, left.rows + right.rows) + 1;
  return gamma(f64(problem.observations) + p) * sample + gamma(longest) * (penalty + abs(value) + p);
}

/**
 * The error of log det X by Cholesky. The factor is exact for X + E with |Eₖₗ| ≤ γ(p + 1) √(Xₖₖ Xₗₗ) (Higham 2002,
 * theorem 10.5), which moves log det X by tr(X⁻¹E). The logarithms of the pivots are then summed, and pivot k lies
 * between 1/(X⁻¹)ₖₖ and Xₖₖ.
 */
export function factorizationError(x: Matrix, inverse: Matrix): f64 {
  const start = mark();
  const roots = scratchVector(x.rows);
  let logarithms: f64 = 0;
  for (let k = 0; k < x.rows; k++) {
    roots[k] = sqrt(x.get(k, k));
    logarithms += max(abs(Math.log(x.get(k, k))), abs(Math.log(inverse.get(k, k))));
  }
  const perturbation = weigh(inverse, roots, roots);
  release(start);
  return gamma(x.rows + 1) * (perturbation + logarithms);
}
