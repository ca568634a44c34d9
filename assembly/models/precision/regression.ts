// The best row and column j of the dual W, given the rest, W₁₁. With t = Ωⱼⱼ and β = −Ω·ⱼ/t it is
// the regression (Friedman, Hastie and Tibshirani 2008)
//
//     minimise  −log t + t·c(β) + (t²/2) (bⱼⱼ + 2 Σ bₖβₖ²),
//     c(β) = Sⱼⱼ + aⱼⱼ + βᵀW₁₁β − 2 sᵀβ + 2 Σ aₖ|βₖ|.
//
// A change e in the column is worth t·eᵀW₁₁⁻¹e of gap, which t Σ Ωₖₖeₖ² estimates. Coordinate
// descent's own gain, Σ eₖ²/Wₖₖ, would miss the slow directions that strong correlations bring.
import { addRows } from "../../linalg/matvec";
import { addLanes, addProduct, axpy, clear, copy, dot } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { logProx } from "../../prox/log-det";
import { clampPair } from "../../prox/soft-threshold";
import { GramLasso } from "../../solve/lasso";

/** The least support on which Ω stands in for the inverse of its Gram matrix. */
const FULL_SHARE = 0.95;
const MAX_PASSES = 200;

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

  /** The negative gradient on the support, as `measure` leaves it. */
  private readonly antigradient: Vector;
  private readonly direction: Vector;

  /** Vectors are read in pairs, so each has room for one entry more. */
  constructor(capacity: i32) {
    super(capacity + 1);
    this.s = newVector(capacity + 1);
    this.metric = newVector(capacity + 1);
    this.antigradient = newVector(capacity + 1);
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
      v128.store(this.antigradient.at(k), v128.and(violation, support));
      linear = f64x2.add(linear, f64x2.sub(f64x2.add(lasso, lasso), f64x2.mul(beta, f64x2.add(s, residual))));
      quadratic = addProduct(quadratic, f64x2.mul(l2, beta), beta);
      error = addProduct(error, f64x2.mul(metric, violation), violation);
    }
    this.ridge = min(logProx(this.ownLinear + addLanes(linear), this.ownRidge + 2 * addLanes(quadratic)), this.cap);
    return this.ridge * addLanes(error);
  }

  /**
   * A Newton step for the price of two products: W₁₁⁻¹ is nearly Ω₁₁ − Ω₁ⱼΩⱼ₁/Ωⱼⱼ. On a dense support
   * that removes the slow directions which a pass leaves. No coordinate crosses zero.
   */
  private stepByInverse(omega: Matrix): void {
    const n = this.gram.rows;
    const antigradient = this.antigradient;
    const direction = this.direction;
    antigradient[this.j] = -dot(omega.row(this.j), antigradient.data, n) / omega.get(this.j, this.j);
    clear(direction.data, n);
    addRows(direction.data, 1, omega, antigradient.data);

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
    const descent = dot(antigradient.data, direction.data, n);
    const image = antigradient;
    clear(image.data, n);
    addRows(image.data, 1, this.gram, direction.data);
    const length = min(1, descent / (dot(direction.data, image.data, n) + this.ridge * addLanes(ridge)));
    if (!(length > 0)) return;
    axpy(this.beta.data, length, direction.data, n);
    axpy(this.residual.data, -length, image.data, n);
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
      sinceNewton = 0;
    }
  }
}
