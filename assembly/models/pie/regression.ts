// The regression that a fit stands for: y on the centred variables and their products.
import { Basis } from "../../linalg/basis";
import { axpy, dot, hadamard, norm, sum } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Terms } from "./terms";

/** Rows in their own units, read on the scale of a fit. */
export class PieRows {
  constructor(
    private readonly x: Matrix,
    private readonly means: Vector,
    private readonly scales: Vector | null,
  ) {}

  /** y ← y + weight · (Xβ + Σ c xᵢxⱼ). */
  addPrediction(y: Vector, weight: f64, beta: Vector, terms: Terms): void {
    const column = scratchVector(y.length);
    for (let j = 0; j < beta.length; j++) {
      if (beta[j] !== 0) axpy(y.data, weight * beta[j], this.multiplyBy(column.fill(1), j).data, y.length);
    }
    for (let a = 0; a < terms.count; a++) {
      axpy(y.data, weight * terms.coefficient(a), this.product(column, terms, a).data, y.length);
    }
  }

  /** The least-squares intercept, then a coefficient for each term. y becomes the residual. */
  refit(y: Vector, terms: Terms): Vector {
    const basis = new Basis(y.length, 1 + terms.count);
    const column = scratchVector(y.length);
    const coefficients = newVector(1 + terms.count);
    basis.add(column.fill(1).data);
    for (let a = 0; a < terms.count; a++) basis.add(this.product(column, terms, a).data);
    basis.regress(y.data, coefficients.data);
    return coefficients;
  }

  private product(column: Vector, terms: Terms, a: i32): Vector {
    return this.multiplyBy(this.multiplyBy(column.fill(1), terms.first(a)), terms.second(a));
  }

  private multiplyBy(column: Vector, j: i32): Vector {
    const scales = this.scales;
    const factor = scales ? 1 / scales[j] : 1;
    for (let i = 0; i < column.length; i++) column[i] *= (this.x.get(i, j) - this.means[j]) * factor;
    return column;
  }
}

/**
 * The share of y's variance that each variable explains alone, or 0 unless their covariance is `critical` standard
 * errors from zero. The error is that of the mean of xy, which products in y cannot fool. `columns` is Xᵀ, centred as y is.
 */
export function pieExplainedShares(columns: Matrix, y: Vector, critical: f64): Vector {
  const n = y.length;
  const shares = newVector(columns.rows);
  const products = scratchVector(n);
  for (let j = 0; j < columns.rows; j++) {
    hadamard(products.data, 1, columns.row(j), y.data, n);
    const total = sum(products.data, n);
    const variance = dot(products.data, products.data, n) - (total * total) / n;
    if (!(abs(total) > critical * sqrt(max(variance, 0)))) continue;
    const correlation = total / (norm(columns.row(j), n) * norm(y.data, n));
    shares[j] = correlation * correlation;
  }
  return shares;
}
