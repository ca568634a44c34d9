// What rounding can do to the two objectives of gap.ts, to first order. A sum of k products is taken to err by at
// most γ(k) = √k ε/2 times the sum of their magnitudes. The worst case has k for √k, but needs every rounding to
// fall one way (Higham and Mary 2019); and the errors below, one for each entry, are added as if they all did.
//
// For the primal objective `omega` is Ω, and `multiplier` bounds |h′(Rᵢⱼ)|. For the dual they are W⁻¹, which is the
// derivative of log det W, and a bound on |Yᵢⱼ|.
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
 * What the error of computing S, and a B that holds Σxy, does to an objective. Sₖₗ sums n products of centred data, and
 * tr(SΩ) sums rows of p, so the error of a term is within γ(n + p) √(Sₖₖ Sₗₗ) |Ωₖₗ|. Σxy for variable k and response j
 * is within γ(n) √Sₖₖ sd(yⱼ), however small it is itself, and reaches the penalty through |A||Ω|.
 */
export function sampleError(problem: ShrinkProblem, omega: Matrix, multiplier: f64): f64 {
  const a = problem.flipped ? problem.right : problem.left;
  const start = mark();
  const deviations = scratchVector(problem.p);
  const weights = scratchVector(problem.p);
  for (let k = 0; k < problem.p; k++) {
    deviations[k] = 1 / problem.units[k];
    weights[k] = deviations[k] + multiplier * problem.responseDeviations * a.columnSums[k];
  }
  const magnitude = weigh(omega, weights, deviations);
  release(start);
  return gamma(f64(problem.observations) + problem.p) * magnitude;
}

/**
 * What the products with A and B do to an objective whose terms are of the size of `value`. An entry of R sums 2p
 * products and Cᵢⱼ, and one of W sums m + q and Sₖₗ. Either moves it by at most γ · multiplier · Σᵢⱼ (|A||Ω||B| + |C|)ᵢⱼ.
 */
export function productError(problem: ShrinkProblem, omega: Matrix, multiplier: f64, value: f64): f64 {
  const left = problem.left;
  const right = problem.right;
  const magnitude = weigh(omega, left.columnSums, right.columnSums) + sumAbs(problem.c.data, problem.size);
  const terms = max(2 * problem.p, left.rows + right.rows) + 1;
  return gamma(terms) * (multiplier * magnitude + abs(value) + problem.p);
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
