// The best row and column j of the dual W, given the rest, W₁₁. With t = Ωⱼⱼ and β = −Ω·ⱼ/t it is
// the regression (Friedman, Hastie and Tibshirani 2008)
//
//     minimise  −log t + t·c(β) + (t²/2) (bⱼⱼ + 2 Σ bₖβₖ²),
//     c(β) = Sⱼⱼ + aⱼⱼ + βᵀW₁₁β − 2 sᵀβ + 2 Σ aₖ|βₖ|.
//
// A change e in the column is worth t·eᵀW₁₁⁻¹e of gap, which t Σ Ωₖₖeₖ² estimates. Coordinate
// descent's own gain, Σ eₖ²/Wₖₖ, would miss the slow directions that strong correlations bring.
import { cholesky } from "../../linalg/cholesky";
import { addRows } from "../../linalg/matvec";
import { solveUpperTransposedVector } from "../../linalg/triangular";
import { addLanes, addProduct, axpy, clear, copy, dot, findNonzeros } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { newIndices, newVector, Vector } from "../../memory/vector";
import { logProx } from "../../prox/log-det";
import { clampPair } from "../../prox/soft-threshold";
import { GramLasso } from "../../solve/lasso";

/** The least support on which Ω stands in for the inverse of its Gram matrix. */
const FULL_SHARE = 0.95;
const MAX_PASSES = 200;
/** Updates in turn shrink t's error by r/(1 + r) at worst, where r is t² times its coefficient. Above this r, that is slow. */
const LARGE_RIDGE = 2;
/** A Newton step changes t by no more than this factor, since the support may change on the way. */
const MAX_FACTOR = 2;

/** The subgradient of the penalty at x that is nearest to y, for two entries. */
export function nearestSubgradient(y: v128, x: v128, l1: v128, l2: v128): v128 {
  const derivative = addProduct(v128.or(l1, v128.and(x, f64x2.splat(-0.0))), l2, x);
  return v128.bitselect(clampPair(y, l1), derivative, f64x2.eq(x, f64x2.splat(0)));
}

export class Regression extends GramLasso {
  readonly s: Vector;
  /** The diagonal of Ω. */
  readonly metric: Vector;
  /** Sⱼⱼ + aⱼⱼ and bⱼⱼ. */
  ownLinear: f64 = 0;
  ownRidge: f64 = 0;
  /** The largest t allowed. */
  cap: f64 = Infinity;
  /** The error at which a descent ends. */
  acceptable: f64 = 0;
  /** Ω and this column's place in it, if the regression is on a whole range. */
  omega: Matrix | null = null;
  j: i32 = 0;

  /** The coefficients of t and of t²/2, as `measure` leaves them. */
  private linear: f64 = 0;
  private quadratic: f64 = 0;
  /** The negative gradient on the support, as `measure` leaves it. */
  private readonly negativeGradient: Vector;
  private readonly direction: Vector;

  /** Vectors are read in pairs, so each has room for one entry more. */
  constructor(capacity: i32) {
    super(capacity + 1);
    this.s = newVector(capacity + 1);
    this.metric = newVector(capacity + 1);
    this.negativeGradient = newVector(capacity + 1);
    this.direction = newVector(capacity + 1);
  }

  /** Sets the residual from β. */
  findResidual(): void {
    copy(this.residual.data, this.s.data, this.gram.rows);
    addRows(this.residual.data, -1, this.gram, this.beta.data);
  }

  /** Sets t, which is `ridge`, to its best value for this β, and returns the error in units of the gap. */
  private measure(): f64 {
    const n = this.gram.rows;
    this.beta[n] = this.metric[n] = 0;
    const t = f64x2.splat(this.ridge);
    let linear = f64x2.splat(0);
    let quadratic = linear;
    let error = linear;
    let sensitivity = linear;
    for (let k = 0; k < n; k += 2) {
      const beta = v128.load(this.beta.at(k));
      const residual = v128.load(this.residual.at(k));
      const s = v128.load(this.s.at(k));
      const l1 = v128.load(this.l1.at(k));
      const l2 = v128.load(this.l2.at(k));
      const metric = v128.load(this.metric.at(k));
      const violation = f64x2.sub(residual, nearestSubgradient(residual, beta, l1, f64x2.mul(t, l2)));
      // The mask keeps an infinite l1 from meeting a zero β.
      const support = f64x2.ne(beta, f64x2.splat(0));
      const lasso = v128.and(f64x2.mul(l1, f64x2.abs(beta)), support);
      v128.store(this.negativeGradient.at(k), v128.and(violation, support));
      linear = f64x2.add(linear, f64x2.sub(f64x2.add(lasso, lasso), f64x2.mul(beta, f64x2.add(s, residual))));
      const shrunk = f64x2.mul(l2, beta);
      quadratic = addProduct(quadratic, shrunk, beta);
      sensitivity = addProduct(sensitivity, f64x2.mul(metric, shrunk), shrunk);
      error = addProduct(error, f64x2.mul(metric, violation), violation);
    }
    this.linear = this.ownLinear + addLanes(linear);
    this.quadratic = this.ownRidge + 2 * addLanes(quadratic);
    this.ridge = min(logProx(this.linear, this.quadratic), this.cap);
    // The violations are at the old t. Its change adds that multiple of b∘β to them, whose error is counted too.
    const change = this.ridge - f64x2.extract_lane(t, 0);
    return this.ridge * (addLanes(error) + change * change * addLanes(sensitivity));
  }

  /**
   * A Newton step for the price of two products: W₁₁⁻¹ is nearly Ω₁₁ − Ω₁ⱼΩⱼ₁/Ωⱼⱼ. On a dense support
   * that removes the slow directions which a pass leaves. No coordinate crosses zero.
   */
  private stepByInverse(omega: Matrix): void {
    const n = this.gram.rows;
    const negativeGradient = this.negativeGradient;
    const direction = this.direction;
    negativeGradient[this.j] = -dot(omega.row(this.j), negativeGradient.data, n) / omega.get(this.j, this.j);
    clear(direction.data, n);
    addRows(direction.data, 1, omega, negativeGradient.data);

    const zero = f64x2.splat(0);
    let ridge = zero;
    for (let k = 0; k < n; k += 2) {
      const beta = v128.load(this.beta.at(k));
      let step = v128.and(v128.load(direction.at(k)), f64x2.ne(beta, zero));
      const crosses = f64x2.lt(f64x2.mul(beta, f64x2.add(beta, step)), zero);
      step = v128.bitselect(f64x2.neg(beta), step, v128.and(crosses, f64x2.gt(v128.load(this.l1.at(k)), zero)));
      v128.store(direction.at(k), step);
      ridge = addProduct(ridge, f64x2.mul(v128.load(this.l2.at(k)), step), step);
    }
    const descent = dot(negativeGradient.data, direction.data, n);
    const image = negativeGradient;
    clear(image.data, n);
    addRows(image.data, 1, this.gram, direction.data);
    const length = min(1, descent / (dot(direction.data, image.data, n) + this.ridge * addLanes(ridge)));
    if (!(length > 0)) return;
    axpy(this.beta.data, length, direction.data, n);
    axpy(this.residual.data, -length, image.data, n);
  }

  /**
   * A Newton step in t that allows for β's response, from a β that is best for the present t. With B = diag(b) and
   * H = W₁₁ + tB on the support, the response takes 2t βᵀBH⁻¹Bβ from the second derivative. Where the ridge term is
   * large, as only an indefinite S makes it, that is nearly all of it, and updating t and β in turn would crawl.
   */
  private stepInDiagonal(): void {
    const t = this.ridge;
    const start = mark();
    const support = newIndices(this.gram.rows);
    const count = findNonzeros(support.data, this.beta.data, this.gram.rows);
    const factor = this.hessian(support, count);
    if (cholesky(factor)) {
      const image = this.direction;
      for (let m = 0; m < count; m++) image[m] = this.l2[support[m]] * this.beta[support[m]];
      solveUpperTransposedVector(factor, image.data);
      this.measure();
      const response = min(2 * t * dot(image.data, image.data, count), this.quadratic);
      const best = logProx(this.linear + t * response, this.quadratic - response);
      this.ridge = min(max(t / MAX_FACTOR, min(best, MAX_FACTOR * t)), this.cap);
      this.newtonStep();
    }
    release(start);
  }

  /** Descends until the error is acceptable. Takes a Newton step when passes, at their rate, would cost more. */
  descend(): void {
    let before: f64 = Infinity;
    let sinceNewton = 0;
    for (let passes = 0; passes < MAX_PASSES; passes++) {
      this.pass();
      const error = this.measure();
      if (!(error > this.acceptable)) return;
      const omega = this.omega;
      if (omega !== null && this.moves >= FULL_SHARE * (this.gram.rows - 1)) this.stepByInverse(omega);
      const rate = error / before;
      before = error;
      if (++sinceNewton < 2) continue;
      const cost = 4 + (0.2 * this.moves * this.moves) / this.gram.rows;
      if (sinceNewton < cost && Math.pow(rate, cost) * error < this.acceptable) continue;
      if (!this.newtonStep() && rate >= 1) return;
      if (this.ridge * this.ridge * this.quadratic > LARGE_RIDGE) this.stepInDiagonal();
      sinceNewton = 0;
    }
  }
}
