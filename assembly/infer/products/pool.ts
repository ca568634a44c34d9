// The terms that a search weighs, each with what it would add to the regression, kept current as terms come and go.
import { addRows } from "../../linalg/matvec";
import { copy, dot } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { TermList } from "./dictionary";
import { Regression } from "./regression";

/** A term that keeps less than this share of its square is in the span of those held, but for the updates' rounding. */
const SPANNED = 1e-8;

export class Pool {
  /** The fit's members are places in this. */
  readonly terms: TermList;
  /** For each term: its square; and its residual's products with itself and with y, given those held. */
  private readonly squares: Vector;
  private readonly spares: Vector;
  private readonly covariances: Vector;
  /** The products of each slot's term with the pool. */
  private readonly gram: Matrix;
  /** The pool's products with row `slot` of (XᵀX)⁻¹Xᵀ, for the last slot that was asked. */
  private readonly loadings: Vector;
  private readonly column: Vector;

  /** For `capacity` terms, of which the regression holds at most `limit`. */
  constructor(
    private readonly regression: Regression,
    capacity: i32,
    limit: i32,
  ) {
    this.terms = new TermList(capacity);
    this.squares = newVector(capacity);
    this.spares = newVector(capacity);
    this.covariances = newVector(capacity);
    this.gram = scratchMatrix(limit, capacity).block(0, 0, 0, 0);
    this.loadings = newVector(capacity);
    this.column = scratchVector(regression.y.length);
  }

  /** Computes everything afresh for new terms, of which the regression then holds the first `held`. */
  restart(held: i32): void {
    const regression = this.regression;
    const terms = this.terms;
    const n = this.column.length;
    regression.reset();
    this.gram.cols = terms.count;
    for (let slot = 0; slot < regression.fixed; slot++) this.record(slot);
    for (let c = 0; c < terms.count; c++) {
      const column = regression.dictionary.write(this.column, terms.firsts[c], terms.seconds[c]).data;
      this.squares[c] = dot(column, column, n);
      for (let slot = 0; slot < regression.fixed; slot++) regression.fit.products[slot] = this.gram.get(slot, c);
      regression.fit.weigh(this.squares[c], dot(column, regression.y.data, n));
      this.spares[c] = regression.fit.spare;
      this.covariances[c] = regression.fit.covariance;
    }
    for (let c = 0; c < held; c++) this.add(c);
  }

  /** What a term would take from the sum of squares, or −1 if it is in the span of those held. */
  gain(c: i32): f64 {
    return this.gainOf(c, this.spares[c], this.covariances[c]);
  }

  /** The gain once `slot` is dropped, whose loadings must be current. */
  gainInstead(c: i32, slot: i32): f64 {
    const fit = this.regression.fit;
    const overlap = this.loadings[c] / fit.inverse.get(slot, slot);
    return this.gainOf(
      c,
      this.spares[c] + overlap * this.loadings[c],
      this.covariances[c] + overlap * fit.coefficients[slot],
    );
  }

  add(c: i32): bool {
    const regression = this.regression;
    if (!regression.add(this.terms.firsts[c], this.terms.seconds[c], c)) {
      this.squares[c] = Infinity;
      return false;
    }
    this.record(regression.count - 1);
    this.account(regression.count - 1, 1);
    return true;
  }

  drop(slot: i32): void {
    const gram = this.gram;
    this.account(slot, -1);
    this.regression.drop(slot);
    copy(gram.row(slot), gram.row(gram.rows - 1), gram.cols);
    gram.rows--;
  }

  findLoadings(slot: i32): void {
    addRows(this.loadings.fill(0).data, 1, this.gram, this.regression.fit.inverse.row(slot));
  }

  private gainOf(c: i32, spare: f64, covariance: f64): f64 {
    return spare > SPANNED * this.squares[c] ? (covariance * covariance) / spare : -1;
  }

  /** Makes the last row of `gram`. */
  private record(slot: i32): void {
    const dictionary = this.regression.dictionary;
    const held = this.regression.terms;
    const terms = this.terms;
    const column = dictionary.write(this.column, held.firsts[slot], held.seconds[slot]);
    this.gram.rows = slot + 1;
    for (let c = 0; c < terms.count; c++)
      this.gram.set(slot, c, dictionary.dot(terms.firsts[c], terms.seconds[c], column));
  }

  /** Takes a term's part out of the pool's residuals, or with a `sign` of −1 puts it back. */
  private account(slot: i32, sign: f64): void {
    const fit = this.regression.fit;
    this.findLoadings(slot);
    for (let c = 0; c < this.terms.count; c++) {
      const overlap = (sign * this.loadings[c]) / fit.inverse.get(slot, slot);
      this.spares[c] -= overlap * this.loadings[c];
      this.covariances[c] -= overlap * fit.coefficients[slot];
    }
  }
}
