// Least squares of a response y on a set of columns that changes, known by inner products alone. It keeps the
// inverse of the members' Gram matrix, so that weighing, adding or dropping one of m columns costs O(m²).
// Rounding grows with the square of the condition number: centre and scale the columns first.
import { dotRows } from "../linalg/matvec";
import { axpy, dot } from "../linalg/vector";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../memory/vector";

/** A column that keeps less than this share of its square is in the members' span, but for rounding. */
export const COLLINEAR = 1e-10;

export class LeastSquares {
  /** The caller's number for the column in each slot, and its coefficient. */
  readonly members: Indices;
  readonly coefficients: Vector;
  /** (XᵀX)⁻¹, whose order is the number of members. */
  readonly inverse: Matrix;
  /** ‖y − Xβ‖². */
  residualSquares: f64 = 0;

  /** Where the caller writes Xᵀx, by slot, before it weighs a column x. */
  readonly products: Vector;
  /** Of the column last weighed: its coefficients on the members, and its residual's products with itself and y. */
  readonly loadings: Vector;
  spare: f64 = 0;
  covariance: f64 = 0;

  constructor(readonly capacity: i32) {
    this.members = newIndices(capacity);
    this.coefficients = newVector(capacity);
    this.inverse = scratchMatrix(capacity, capacity).block(0, 0, 0, 0);
    this.products = newVector(capacity);
    this.loadings = newVector(capacity);
  }

  get count(): i32 {
    return this.inverse.rows;
  }

  /** Starts again with no members. `squares` is yᵀy. */
  reset(squares: f64): void {
    this.resize(0);
    this.residualSquares = squares;
  }

  /** Weighs a column by xᵀx and xᵀy. False if it is collinear with the members, and so cannot be added. */
  weigh(squares: f64, withResponse: f64): bool {
    const products = this.products.data;
    dotRows(this.loadings.data, this.inverse, products);
    this.spare = squares - dot(products, this.loadings.data, this.count);
    this.covariance = withResponse - dot(products, this.coefficients.data, this.count);
    return this.spare > COLLINEAR * squares;
  }

  /** What adding the column last weighed would take from `residualSquares`. */
  gain(): f64 {
    return (this.covariance * this.covariance) / this.spare;
  }

  /** What dropping a member would add to `residualSquares`. */
  loss(slot: i32): f64 {
    return (this.coefficients[slot] * this.coefficients[slot]) / this.inverse.get(slot, slot);
  }

  /** Adds the column last weighed, in a new last slot. */
  add(member: i32): void {
    const inverse = this.inverse;
    const loadings = this.loadings;
    const slot = this.count;
    const coefficient = this.covariance / this.spare;
    this.residualSquares -= this.gain();
    axpy(this.coefficients.data, -coefficient, loadings.data, slot);
    this.coefficients[slot] = coefficient;
    this.members[slot] = member;
    this.resize(slot + 1);
    for (let k = 0; k < slot; k++) {
      const border = -loadings[k] / this.spare;
      axpy(inverse.row(k), -border, loadings.data, slot);
      inverse.set(k, slot, border);
      inverse.set(slot, k, border);
    }
    inverse.set(slot, slot, 1 / this.spare);
  }

  /** Drops a member, whose slot the last one takes. */
  drop(slot: i32): void {
    const inverse = this.inverse;
    const last = this.count - 1;
    const pivot = inverse.get(slot, slot);
    const row = inverse.row(slot);
    this.residualSquares += this.loss(slot);
    axpy(this.coefficients.data, -this.coefficients[slot] / pivot, row, last + 1);
    for (let k = 0; k <= last; k++) if (k !== slot) axpy(inverse.row(k), -inverse.get(k, slot) / pivot, row, last + 1);
    for (let k = 0; k <= last; k++) inverse.set(slot, k, inverse.get(last, k));
    for (let k = 0; k < last; k++) inverse.set(k, slot, inverse.get(k, last));
    this.coefficients[slot] = this.coefficients[last];
    this.members[slot] = this.members[last];
    this.resize(last);
  }

  /** The slot of a member, or −1. */
  slotOf(member: i32): i32 {
    return this.members.find(member, this.count);
  }

  private resize(count: i32): void {
    this.inverse.rows = this.inverse.cols = count;
  }
}
