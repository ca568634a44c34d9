// The dual of the problem is to maximise
//
//     log det W + p − ⟨Y, C⟩ − Σᵢⱼ h*(Yᵢⱼ)    over Y with  W = S + sym(AᵀYBᵀ) ≻ 0.
//
// The gap is the objective at Ω less this at Y, each from a Cholesky factorisation of its own. At the
// optimum Ω = W⁻¹, and Y is a subgradient of h at R, so that Rᵢⱼ = 0 wherever |Yᵢⱼ| < l1.
import { cholesky, choleskyInvert, choleskyLogDet } from "../../linalg/cholesky";
import { CompensatedSum } from "../../linalg/compensated";
import { PLAIN } from "../../linalg/product";
import { dot, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector, Vector } from "../../memory/vector";
import { Solver, Status } from "../../solve/solver";
import { Factor } from "./factor";
import { Penalty } from "./penalty";
import { ShrinkProblem } from "./problem";
import { factorizationError, productError, sampleError } from "./rounding";

/** However tight the tolerance, a zero of the characteristic need not be closer than this. */
const MIN_SLACK = 1e-9;

/** ⟨X, Y⟩, a row at a time, so that no plain sum is longer than a row. */
function innerProduct(x: Matrix, y: Matrix): f64 {
  const start = mark();
  const total = new CompensatedSum();
  for (let i = 0; i < x.rows; i++) total.add(dot(x.row(i), y.row(i), x.cols));
  const value = total.value;
  release(start);
  return value;
}

/** The dual objective at Y, with S raised by `shift` times its diagonal. Leaves W's factor in Σ's place. */
export function dualValue(problem: ShrinkProblem, penalty: Penalty, shift: f64): f64 {
  const w = problem.sigma;
  problem.dualCovariance(w, problem.y);
  for (let k = 0; k < problem.p; k++) w.add(k, k, shift / problem.units[k] / problem.units[k]);
  if (!cholesky(w)) return -Infinity;
  const start = mark();
  const linear = innerProduct(problem.shaped(problem.y), problem.shaped(problem.c));
  release(start);
  return choleskyLogDet(w) + problem.p - linear - penalty.conjugateTotal(problem.y);
}

/** Whether the objective falls without limit along tΩ, whose characteristic is `r` at t = 1. */
export function recedes(problem: ShrinkProblem, r: Vector): bool {
  const l1 = problem.penalty.l1;
  let rate = dot(problem.s.data, problem.omega.data, problem.s.size);
  if (problem.penalty.l2 > 0 || rate >= 0) return false;
  for (let k = 0; k < problem.size; k++) rate += l1 * abs(r[k] + problem.c[k]);
  return rate < -(sampleError(problem, problem.omega, l1) + productError(problem, problem.omega, l1, 0));
}

/** √(FΩFᵀ)ᵢᵢ for each row of F. */
function spreads(factor: Factor, omega: Matrix): Vector {
  const f = factor.matrix;
  const image = factor.before(omega, PLAIN);
  const result = scratchVector(factor.rows);
  for (let i = 0; i < factor.rows; i++) {
    result[i] = sqrt(max(0, f === null ? omega.get(i, i) : dot(image.row(i), f.row(i), f.cols)));
  }
  return result;
}

/** The objective, its gap and the characteristic, from the problem's Ω and Y. */
export class ShrinkGap {
  /** The largest change that making zeros did to an entry of R, as a share of that entry's scale. */
  private slack: f64 = 0;

  constructor(private readonly problem: ShrinkProblem) {}

  certify(solver: Solver): void {
    const problem = this.problem;
    const dual = dualValue(problem, problem.penalty, 0);
    const start = mark();
    const w = scratchMatrix(problem.p, problem.p);
    const inverse = scratchMatrix(problem.p, problem.p).copyFrom(problem.sigma);
    problem.dualCovariance(w, problem.y);
    choleskyInvert(inverse);
    this.issue(solver, dual, w, inverse);
    release(start);
  }

  /** `certify` for a solver that has Ω = W⁻¹, and knows the dual objective. */
  certifyInverse(solver: Solver, dual: f64): void {
    this.issue(solver, dual, this.problem.sigma, this.problem.omega);
  }

  private issue(solver: Solver, dual: f64, w: Matrix, inverse: Matrix): void {
    const problem = this.problem;
    const certificate = solver.certificate;
    const sigma = problem.sigma;
    const r = problem.characteristic;
    const definite = cholesky(sigma.copyFrom(problem.omega));
    problem.loss = definite ? innerProduct(problem.s, problem.omega) - choleskyLogDet(sigma) : NaN;
    choleskyInvert(sigma);
    problem.characterize(r);
    const penalty = problem.penalty.total(r);
    const objective = problem.loss + penalty;
    certificate.issue(objective, objective - dual, this.rounding(w, inverse, abs(problem.loss) + penalty));
    certificate.scale = problem.p;
    if (definite && recedes(problem, r)) solver.status = Status.Unbounded;
    this.makeZeros(allowedSlack(solver));
    // A run that can go on has not converged until its zeros, too, are within the tolerance.
    if (!(this.slack <= allowedSlack(solver))) certificate.strictness = 0;
  }

  /** The errors of rounding.ts, for both objectives. `inverse` is that of W. */
  private rounding(w: Matrix, inverse: Matrix, value: f64): f64 {
    const problem = this.problem;
    const omega = problem.omega;
    const steepest = problem.penalty.l1 + problem.penalty.l2 * maxAbs(problem.characteristic.data, problem.size);
    const multiplier = max(steepest, maxAbs(problem.y.data, problem.size));
    const primal = productError(problem, omega, multiplier, value) + factorizationError(omega, problem.sigma);
    const dual = productError(problem, inverse, multiplier, value) + factorizationError(w, inverse);
    // Where Ω = W⁻¹, an error in the sample moves both objectives alike.
    const sample =
      sampleError(problem, omega, multiplier) + (inverse === omega ? 0 : sampleError(problem, inverse, multiplier));
    // An error that moves log det W by e to first order moves it by −log(1 − e) at most. From 1 on, W may be singular.
    return -Math.log1p(-min(primal + dual + sample, 1));
  }

  /**
   * The scale of Rᵢⱼ is its bound √(AΩAᵀ)ᵢᵢ √(BᵀΩB)ⱼⱼ. An entry is zero if a step of Yᵢⱼ on that scale
   * ends inside the box. Where Y is not unique, a zero can lie on the box's edge as well; it is then
   * a combination of the others, and about as small.
   */
  private makeZeros(allowed: f64): void {
    const problem = this.problem;
    const r = problem.characteristic;
    const start = mark();
    const rows = spreads(problem.left, problem.omega);
    const cols = spreads(problem.right, problem.omega);
    const shares = scratchVector(problem.size);
    this.slack = 0;
    for (let i = 0, k = 0; i < rows.length; i++) {
      for (let j = 0; j < cols.length; j++, k++) {
        const unit = rows[i] * cols[j];
        shares[k] = r[k] / unit;
        if (!(abs(problem.y[k] + shares[k] / unit) < problem.penalty.l1)) continue;
        this.slack = max(this.slack, abs(shares[k]));
        r[k] = 0;
      }
    }
    const negligible = min(10 * this.slack, allowed);
    for (let k = 0; k < problem.size; k++) if (abs(shares[k]) <= negligible) r[k] = 0;
    release(start);
  }
}

export function allowedSlack(solver: Solver): f64 {
  return max(solver.tolerance, MIN_SLACK);
}
