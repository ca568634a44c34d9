// The regression that a fit stands for: y on the centred variables and their products.
import { Basis } from "../../linalg/basis";
import { axpy, dot, hadamard, norm, setEntry, sum } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newVector, scratchVector, Vector } from "../../memory/vector";
import { Support, Terms } from "./terms";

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
      if (beta[j] === 0) continue;
      this.read(column.data, j);
      axpy(y.data, weight * beta[j], column.data, y.length);
    }
    // The products of a row u add up to uᵀΩu.
    const support = new Support(terms, beta.length);
    const columns = this.columnsOf(support.variables);
    const images = support.terms.times(columns);
    for (let k = 0; k < columns.rows; k++) {
      hadamard(column.data, weight, columns.row(k), images.row(k), y.length);
      axpy(y.data, 1, column.data, y.length);
    }
  }

  /** The least-squares intercept, then a coefficient for each term. y becomes the residual. */
  refit(y: Vector, terms: Terms): Vector {
    const support = new Support(terms, this.x.cols);
    const columns = this.columnsOf(support.variables);
    const basis = new Basis(y.length, 1 + terms.count);
    const column = scratchVector(y.length);
    const coefficients = newVector(1 + terms.count);
    basis.add(column.fill(1).data);
    for (let a = 0; a < terms.count; a++) {
      hadamard(column.data, 1, columns.row(support.terms.first(a)), columns.row(support.terms.second(a)), y.length);
      basis.add(column.data);
    }
    basis.regress(y.data, coefficients.data);
    return coefficients;
  }

  private columnsOf(variables: Indices): Matrix {
    const columns = scratchMatrix(variables.length, this.x.rows);
    for (let k = 0; k < columns.rows; k++) this.read(columns.row(k), variables[k]);
    return columns;
  }

  private read(column: usize, j: i32): void {
    const x = this.x;
    const scales = this.scales;
    const mean = this.means[j];
    const factor = scales ? 1 / scales[j] : 1;
    for (let i = 0; i < x.rows; i++) setEntry(column, i, (x.get(i, j) - mean) * factor);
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
