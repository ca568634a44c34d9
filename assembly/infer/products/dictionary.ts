// The terms that a regression may hold. A term (a, b) is the product of two columns, of which column 0 is the
// constant: so (a, 0) is a main effect. The predictors follow the constant, and any modifiers follow them.
// A negative b makes a hinge of column a. Hinges are never searched: they only stand beside a term in its test.
import { axpy, dot, hadamard } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, scratchVector, Vector } from "../../memory/vector";

/** The b of max(u − knot, 0), with the knot at the lower quartile, the mean or the upper quartile of a normal column. */
export const LOWER_HINGE = -3;
export const MIDDLE_HINGE = -2;
export const UPPER_HINGE = -1;
const QUARTILE = 0.6745;

export class Dictionary {
  private readonly scratch: Vector;

  /**
   * `columns` has a row for each column, and all but the first are standardised. Two with the same positive entry of
   * `factors` are never multiplied. `mainEffects` and `products` count the hypotheses.
   */
  constructor(
    readonly columns: Matrix,
    readonly predictors: i32,
    private readonly factors: Indices,
    readonly mainEffects: f64,
    readonly products: f64,
  ) {
    this.scratch = scratchVector(columns.cols);
  }

  get rows(): i32 {
    return this.columns.cols;
  }

  get modifiers(): i32 {
    return this.columns.rows - 1 - this.predictors;
  }

  /** The constant and the modifiers are in every regression, and are not tested. */
  get fixed(): i32 {
    return 1 + this.modifiers;
  }

  /** Predictor `a` is multiplied by the columns from this one: the modifiers, or without any, itself and the rest. */
  firstPartner(a: i32): i32 {
    return this.modifiers > 0 ? this.predictors + 1 : a;
  }

  admits(a: i32, b: i32): bool {
    return this.factors[a] === 0 || this.factors[a] !== this.factors[b];
  }

  write(values: Vector, a: i32, b: i32): Vector {
    const columns = this.columns;
    const knot = QUARTILE * (b - MIDDLE_HINGE);
    if (b >= 0) hadamard(values.data, 1, columns.row(a), columns.row(b), this.rows);
    else for (let i = 0; i < this.rows; i++) values[i] = max(columns.get(a, i) - knot, 0);
    return values;
  }

  /** The inner product of a term with `values`. */
  dot(a: i32, b: i32, values: Vector): f64 {
    return dot(this.write(this.scratch, a, b).data, values.data, this.rows);
  }

  /** values ← values + weight · the term. */
  addTo(values: Vector, weight: f64, a: i32, b: i32): void {
    axpy(values.data, weight, this.write(this.scratch, a, b).data, this.rows);
  }
}

export class TermList {
  readonly firsts: Indices;
  readonly seconds: Indices;
  count: i32 = 0;

  constructor(capacity: i32) {
    this.firsts = newIndices(capacity);
    this.seconds = newIndices(capacity);
  }

  push(a: i32, b: i32): void {
    this.firsts[this.count] = a;
    this.seconds[this.count++] = b;
  }

  /** Adds a term unless it is there. */
  include(a: i32, b: i32): void {
    if (this.find(a, b) < 0) this.push(a, b);
  }

  /** The last term takes the place. */
  remove(place: i32): void {
    this.count--;
    this.firsts[place] = this.firsts[this.count];
    this.seconds[place] = this.seconds[this.count];
  }

  /** The place of a term, or −1. */
  find(a: i32, b: i32): i32 {
    let place = this.count - 1;
    while (place >= 0 && (this.firsts[place] !== a || this.seconds[place] !== b)) place--;
    return place;
  }
}
