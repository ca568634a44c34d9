// What one knot would gain at each row of a stretch, by generalised least squares, in linear time.
//
// A knot at row r adds the hinge Πₗ (t − tᵣ₊ₗ), l = 1 … order, on the sites up to r. With the stretch's polynomial
// projected out of both, it takes (hᵀy)² / hᵀh from the residual sum of squares. A hinge is a polynomial where it
// is not zero, so its products follow from running moments. The same polynomial on the other side of the knot serves
// as well, and the shorter of the two loses fewer digits, so the scan goes in from each end to the middle.
//
// The noise is AR(1) once multiplied by √w, and is whitened as by Prais and Winsten, which works in either direction.
import { COLLINEAR, LeastSquares } from "../../../infer/least-squares";
import { dot, entry, setEntry } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../../memory/vector";

export class Scan {
  /** The gain at each row, counted from the stretch's first. */
  readonly gains: Vector;
  /** The number of rows in the stretch, and the one with the largest gain. */
  rows: i32 = 0;
  best: i32 = 0;
  /** The sum of the angles between the hinges of neighbouring rows, which measures how many tests the scan is worth. */
  arc: f64 = 0;
  measuresArc: bool = false;
  /** The whitened residual sum of squares without a knot. */
  residualSquares: f64 = 0;

  private readonly polynomial: LeastSquares;
  /** Over the sites passed, the products of the whitened powers with each other, and in a last column with y. */
  private readonly moments: Matrix;
  /** Of the hinge last weighed: its coefficients, its products with the powers, its regression on them, and what that leaves. */
  private readonly hinge: Vector;
  private readonly products: Vector;
  private readonly loadings: Vector;
  private spare: f64 = 0;

  constructor(
    private readonly t: Vector,
    private readonly order: i32,
    /** The rows at each end of a stretch that may not be knots. */
    private readonly margin: i32,
  ) {
    this.gains = newVector(t.length);
    this.polynomial = new LeastSquares(order + 1);
    this.moments = newMatrix(order + 1, order + 2);
    this.hinge = newVector(order + 1);
    this.products = newVector(order + 1);
    this.loadings = newVector(order + 1);
  }

  get gain(): f64 {
    return this.gains[this.best];
  }

  /** Scans the n sites from `low`. `y` and `weights` point at the first of them. */
  run(low: i32, n: i32, y: usize, weights: usize, rho: f64): void {
    const start = mark();
    const columns = scratchMatrix(this.order + 2, n);
    const places = scratchVector(n);
    const roots = scratchVector(n);
    const data = scratchVector(n);
    // Any level may be taken from y, and that of the heaviest site is never far from the fit.
    let heaviest = 0;
    for (let i = 1; i < n; i++) if (entry(weights, i) > entry(weights, heaviest)) heaviest = i;
    for (let i = 0, level = entry(y, heaviest); i < n; i++) {
      roots[i] = sqrt(entry(weights, i));
      data[i] = entry(y, i) - level;
    }
    this.rows = n - this.order - 1;
    this.arc = 0;
    for (let side = 0; side < 2; side++) {
      const first = side === 0 ? low : low + n - 1;
      const origin = this.t[first];
      const inverseSpan = 1 / (this.t[2 * low + n - 1 - first] - origin);
      for (let s = 0; s < n; s++) places[s] = (this.t[side === 0 ? first + s : first - s] - origin) * inverseSpan;
      this.tabulate(columns, places, reverse(roots, side === 1), reverse(data, side === 1), rho);
      this.advance(columns, places, roots, rho, side === 1);
    }
    this.best = this.rows / 2;
    for (let r = 0; r < this.rows; r++) if (this.gains[r] > this.gains[this.best]) this.best = r;
    release(start);
  }

  /** Whitens each power of the places, and then the data. */
  private tabulate(columns: Matrix, places: Vector, roots: Vector, data: Vector, rho: f64): void {
    const size = this.order + 1;
    const scale = 1 / sqrt(1 - rho * rho);
    for (let s = 0, n = places.length; s < n; s++) {
      const last = max(s - 1, 0);
      let power = s > 0 ? scale * roots[s] : roots[s];
      let lagged = s > 0 ? scale * rho * roots[last] : 0;
      columns.set(size, s, power * data[s] - lagged * data[last]);
      for (let j = 0; j < size; j++, power *= places[s], lagged *= places[last]) columns.set(j, s, power - lagged);
    }
  }

  /** False if the sites are so bunched that they do not determine it. */
  private fitPolynomial(columns: Matrix): bool {
    const polynomial = this.polynomial;
    const size = this.order + 1;
    const n = columns.cols;
    polynomial.reset(dot(columns.row(size), columns.row(size), n));
    for (let j = 0; j < size; j++) {
      for (let l = 0; l < j; l++) polynomial.products[l] = dot(columns.row(j), columns.row(l), n);
      if (!polynomial.weigh(dot(columns.row(j), columns.row(j), n), dot(columns.row(j), columns.row(size), n)))
        return false;
      polynomial.add(j);
    }
    return true;
  }

  /** Sets the gains of the half of the rows that is nearer to one end. */
  private advance(columns: Matrix, places: Vector, roots: Vector, rho: f64, reversed: bool): void {
    const determined = this.fitPolynomial(columns);
    const lag = rho / sqrt(1 - rho * rho);
    this.residualSquares = this.polynomial.residualSquares;
    this.moments.clear();
    this.spare = 0;
    for (let s = 0, count = (this.rows + i32(reversed)) / 2; s < count; s++) {
      const atSite = this.setHinge(places, s);
      const gain = determined ? this.weighHinge(columns, s, -lag * roots[s] * atSite) : 0;
      this.gains[reversed ? this.rows - 1 - s : s] = s >= this.margin ? gain : 0;
    }
  }

  /** Expands the hinge that ends at site s in powers, and returns its value there. */
  @inline private setHinge(places: Vector, s: i32): f64 {
    const hinge = this.hinge;
    let value: f64 = 1;
    hinge[0] = 1;
    for (let l = 1, order = this.order; l <= order; l++) {
      const root = places[s + l];
      hinge[l] = 1;
      for (let j = l - 1; j > 0; j--) hinge[j] = hinge[j - 1] - root * hinge[j];
      hinge[0] *= -root;
      value *= places[s] - root;
    }
    return value;
  }

  /** Adds site s to the moments, and returns the hinge's gain. Whitening spills `spill` of it on to the next site. */
  private weighHinge(columns: Matrix, s: i32, spill: f64): f64 {
    const size = this.order + 1;
    const hinge = this.hinge;
    const products = this.products;
    const y = columns.get(size, s);
    let squares = spill * spill;
    let withData = spill * columns.get(size, s + 1);
    let withLast: f64 = 0;
    for (let j = 0; j < size; j++) {
      const moments = this.moments.row(j);
      const power = columns.get(j, s);
      let product: f64 = 0;
      for (let l = 0; l < size; l++) {
        const moment = entry(moments, l) + power * columns.get(l, s);
        setEntry(moments, l, moment);
        product += moment * hinge[l];
      }
      setEntry(moments, size, entry(moments, size) + power * y);
      withData += entry(moments, size) * hinge[j];
      squares += product * hinge[j];
      // This hinge is a polynomial wherever the last is not zero.
      withLast += products[j] * hinge[j];
      products[j] = product + spill * columns.get(j, s + 1);
    }

    // Project the polynomial out of each product.
    const polynomial = this.polynomial;
    let spare = squares;
    for (let j = 0; j < size; j++) {
      const inverse = polynomial.inverse.row(j);
      let loading: f64 = 0;
      for (let l = 0; l < size; l++) loading += entry(inverse, l) * products[l];
      spare -= products[j] * loading;
      withData -= products[j] * polynomial.coefficients[j];
      withLast -= products[j] * this.loadings[j];
      this.loadings[j] = loading;
    }
    if (!(spare > COLLINEAR * squares)) spare = 0;
    if (this.measuresArc && s > this.margin) this.arc += angleOf(withLast, spare * this.spare);
    this.spare = spare;
    return spare > 0 ? (withData * withData) / spare : 0;
  }
}

/** Twice the tangent of half the angle between two vectors, which is a little more than the angle. */
function angleOf(product: f64, squares: f64): f64 {
  const cosine = squares > 0 ? min(abs(product) / sqrt(squares), 1) : 1;
  return 2 * sqrt((1 - cosine) / (1 + cosine));
}

function reverse(values: Vector, wanted: bool): Vector {
  for (let i = 0, j = values.length - 1; wanted && i < j; i++, j--) {
    const value = values[i];
    values[i] = values[j];
    values[j] = value;
  }
  return values;
}
