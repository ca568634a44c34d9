// Inverse sparse regression (Brown et al. 2025):
//
//     minimise ½ Σ Wᵢⱼ (Rᵢⱼ − Uᵢⱼ)² + λ Σᵢ≠ⱼ |Vᵢⱼ| − γ log |det V|   with U = V⁻¹.
//
// `symmetric` adds V = Vᵀ. `dag` fixes Vᵢᵢ = 1, and adds Uᵢᵢ = 1 by the method of multipliers: the
// merit that a solver lowers is the objective plus Σ μᵢ(Uᵢᵢ − 1) + (κ/2)(Uᵢᵢ − 1)².
import { luInvert } from "../../linalg/lu";
import { multiplyAdd, TRANSPOSE_A, TRANSPOSE_B } from "../../linalg/product";
import { invertRoughly } from "../../linalg/rough-inverse";
import { multiplyAddRoughly, multiplyCoarsely } from "../../linalg/rough-product";
import { transposed } from "../../linalg/select";
import { hadamard, maxAbs, sum, sumAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { weighErrors, weightedError } from "./loss";
import { leastSubgradient, pairedMatrix } from "./orthant";

/** The residual's unit is λ, but no less than this share of max |W∘R|. */
const LEAST_UNIT = 1e-3;
/** A rough gradient is taken in 16 bits while the subgradient is this many times their error. */
const NOISE_MARGIN = 50;

/** A ← (A + Aᵀ)/2. */
export function symmetrize(a: Matrix): void {
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < i; j++) {
      const mean = 0.5 * (a.get(i, j) + a.get(j, i));
      a.set(i, j, mean);
      a.set(j, i, mean);
    }
  }
}

function offDiagonalSumAbs(a: Matrix): f64 {
  let total: f64 = 0;
  for (let i = 0; i < a.rows; i++) total += sumAbs(a.row(i), i) + sumAbs(a.at(i, i + 1), a.cols - i - 1);
  return total;
}

export class InspreProblem {
  readonly d: i32;
  readonly v: Matrix;
  readonly u: Matrix;
  /** The gradient in V of the merit's smooth part, −UᵀEUᵀ − γUᵀ with E = W∘(U − R). */
  readonly gradient: Matrix;
  /** The merit's least subgradient, which is zero at a stationary point. */
  readonly subgradient: Matrix;
  /** μ. */
  readonly multipliers: Vector;
  readonly meanWeight: f64;
  /** κ, the penalty parameter of the augmented Lagrangian. */
  kappa: f64 = 0;
  /** 1 where V may be nonzero, and 0 elsewhere. */
  support: Matrix | null = null;
  lambda: f64 = 0;
  gamma: f64 = 0;
  /** Take products in single precision. They then steer a search, but decide no result. */
  rough: bool = false;
  /** The error of the last gradient that was taken in 16 bits. */
  private coarseNoise: f64 = 0;

  // What `evaluate` and `differentiate` found at V.
  private loss: f64 = Infinity;
  private logDet: f64 = 0;
  objective: f64 = Infinity;
  merit: f64 = Infinity;
  /** max |Uᵢᵢ − 1| under `dag`. */
  violation: f64 = 0;
  /** max |subgradient|, in the residual's unit. */
  stationarity: f64 = Infinity;

  /** max |W∘R| off the diagonal, or on it if there is nothing else. */
  readonly signal: f64;

  /** R is zero where it is missing, and so is W. */
  constructor(
    readonly r: Matrix,
    readonly w: Matrix,
    readonly dag: bool,
    readonly symmetric: bool,
  ) {
    const d = r.rows;
    const products = pairedMatrix(d);
    hadamard(products.data, 1, w.data, r.data, r.size);
    const anywhere = maxAbs(products.data, r.size);
    for (let i = 0; i < d; i++) products.set(i, i, 0);
    const offDiagonal = maxAbs(products.data, r.size);
    this.d = d;
    this.v = pairedMatrix(d);
    this.u = pairedMatrix(d);
    this.gradient = products;
    this.subgradient = pairedMatrix(d);
    this.multipliers = newVector(d);
    this.meanWeight = sum(w.data, w.size) / w.size;
    this.signal = offDiagonal > 0 ? offDiagonal : anywhere > 0 ? anywhere : 1;
  }

  /** Σᵢ≠ⱼ |Vᵢⱼ|. */
  get penalty(): f64 {
    return offDiagonalSumAbs(this.v);
  }

  /** What the subgradient is measured in. */
  get unit(): f64 {
    return max(this.lambda, LEAST_UNIT * this.signal);
  }

  get residual(): f64 {
    return max(this.stationarity, this.violation);
  }

  /** Moves a matrix of V's shape into the constraints, with `diagonal` as the fixed entries under `dag`. */
  constrain(a: Matrix, diagonal: f64): void {
    const support = this.support;
    if (support) hadamard(a.data, 1, a.data, support.data, a.size);
    if (this.symmetric) symmetrize(a);
    if (this.dag) for (let i = 0; i < this.d; i++) a.set(i, i, diagonal);
  }

  /** Derives U, the objective and the merit from V. False, with both infinite, if V is singular. */
  evaluate(roughly: bool = false): bool {
    const d = this.d;
    const start = mark();
    this.logDet = roughly ? invertRoughly(this.u.copyFrom(this.v)) : NaN;
    if (!isFinite(this.logDet)) this.logDet = luInvert(this.u, scratchMatrix(d, d).copyFrom(this.v));
    release(start);
    if (this.symmetric) symmetrize(this.u);
    this.loss = 0.5 * weightedError(this.u, this.r, this.w);
    return this.penalize(this.lambda, this.gamma);
  }

  /** Sets λ and γ, and derives the objective and the merit at the V that was last evaluated. False if they are infinite. */
  penalize(lambda: f64, gamma: f64): bool {
    this.lambda = lambda;
    this.gamma = gamma;
    this.merit = this.objective = this.loss + lambda * this.penalty - gamma * this.logDet;
    this.violation = 0;
    for (let i = 0; this.dag && i < this.d; i++) {
      const excess = this.u.get(i, i) - 1;
      this.merit += (this.multipliers[i] + 0.5 * this.kappa * excess) * excess;
      this.violation = max(this.violation, abs(excess));
    }
    if (isFinite(this.merit)) return true;
    this.merit = this.objective = this.stationarity = Infinity;
    return false;
  }

  /** C ← α op(A) op(B), in the present precision. */
  multiply(c: Matrix, alpha: f64, a: Matrix, b: Matrix, form: i32): void {
    if (this.rough) multiplyAddRoughly(c.clear(), alpha, a, b, form);
    else multiplyAdd(c.clear(), alpha, a, b, form);
  }

  /** E ← the merit's gradient in U. */
  errors(e: Matrix): Matrix {
    weighErrors(e, this.u, this.r, this.w);
    for (let i = 0; this.dag && i < this.d; i++) {
      e.add(i, i, this.multipliers[i] + this.kappa * (this.u.get(i, i) - 1));
    }
    return e;
  }

  /** Derives the gradient, the subgradient and the stationarity, after `evaluate`. */
  differentiate(): void {
    this.stationarity = this.differentiateInto(this.gradient, this.subgradient);
  }

  /** `differentiate` at the start of a descent, which is taken to be far from its end. */
  beginRoughly(): void {
    this.rough = true;
    this.stationarity = Infinity;
    this.differentiate();
  }

  /** The residual in double precision, after `evaluate`. It changes nothing. */
  exactResidual(): f64 {
    const start = mark();
    const rough = this.rough;
    this.rough = false;
    const stationarity = this.differentiateInto(pairedMatrix(this.d), pairedMatrix(this.d));
    this.rough = rough;
    release(start);
    return max(stationarity, this.violation);
  }

  private differentiateInto(gradient: Matrix, subgradient: Matrix): f64 {
    const start = mark();
    const half = subgradient;
    const coarse = this.rough && this.stationarity * this.unit > NOISE_MARGIN * this.coarseNoise;
    if (coarse) multiplyCoarsely(half, 1, this.u, this.errors(gradient));
    else this.multiply(half, 1, this.u, this.errors(gradient), TRANSPOSE_B);
    for (let i = 0; i < this.d; i++) half.add(i, i, this.gamma);
    if (coarse) this.coarseNoise = multiplyCoarsely(gradient, -1, transposed(this.u), half);
    else this.multiply(gradient, -1, this.u, half, TRANSPOSE_A | TRANSPOSE_B);
    release(start);
    this.constrain(gradient, 0);
    leastSubgradient(subgradient, gradient, this.v, this.lambda);
    for (let i = 0; i < this.d; i++) subgradient.set(i, i, gradient.get(i, i));
    // maxAbs passes over NaN, which a sum does not.
    const largest = isNaN(sum(subgradient.data, subgradient.size))
      ? Infinity
      : maxAbs(subgradient.data, subgradient.size);
    return largest / this.unit;
  }

  /** G ← the network: −Vᵢⱼ/Vⱼⱼ off the diagonal. */
  network(g: Matrix): Matrix {
    for (let i = 0; i < this.d; i++) {
      for (let j = 0; j < this.d; j++) {
        g.set(i, j, i === j || this.v.get(i, j) === 0 ? 0 : -this.v.get(i, j) / this.v.get(j, j));
      }
    }
    return g;
  }
}
