// Least squares on a changing set of terms, with each row's residual and leverage.
import { dotRows } from "../../linalg/matvec";
import { axpy, dot, entry } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { COLLINEAR, LeastSquares } from "../least-squares";
import { Dictionary, TermList } from "./dictionary";

/** Residuals below a billionth of the response are taken for rounding, in which nothing can be found. */
const EXACT = 1e-18;

/** The z² with the tails of Student's t (Wallace 1959). `ratio` is 1 + t²/df: that of the squares without a term and with it. */
export function normalSquare(ratio: f64, df: f64): f64 {
  return (df - 0.5) * Math.log(ratio);
}

export class Regression {
  readonly fit: LeastSquares;
  /** The term in each of the fit's slots. The dictionary's fixed terms come first. */
  readonly terms: TermList;
  readonly residuals: Vector;
  readonly leverages: Vector;
  /** The slots of the fixed terms. */
  fixed: i32 = 0;
  private readonly column: Vector;
  private readonly ySquared: f64;

  constructor(
    readonly dictionary: Dictionary,
    readonly y: Vector,
    capacity: i32,
  ) {
    this.fit = new LeastSquares(capacity);
    this.terms = new TermList(capacity);
    this.residuals = newVector(y.length);
    this.leverages = newVector(y.length);
    this.column = scratchVector(y.length);
    this.ySquared = dot(y.data, y.data, y.length);
  }

  get count(): i32 {
    return this.terms.count;
  }

  /** The residuals' degrees of freedom. */
  get df(): f64 {
    return f64(this.y.length - this.count);
  }

  /** The residual sum of squares is never taken to be less. */
  get resolution(): f64 {
    return EXACT * this.ySquared;
  }

  residualSquares(): f64 {
    return max(dot(this.residuals.data, this.residuals.data, this.y.length), this.resolution);
  }

  isExact(): bool {
    return this.residualSquares() <= this.resolution;
  }

  /** A term's z², from the squares without it and with it. The latter have `df + change` degrees of freedom. */
  zSquared(without: f64, within: f64, change: f64): f64 {
    // A difference of squares is known only to rounding.
    const least = max(this.resolution, f64.EPSILON * without);
    return normalSquare(without / max(within, least), this.df + change);
  }

  /** Starts again, with the fixed terms alone. */
  reset(): void {
    const dictionary = this.dictionary;
    this.fit.reset(this.ySquared);
    this.terms.count = 0;
    this.residuals.copyFrom(this.y);
    this.leverages.fill(0);
    this.add(0, 0);
    for (let k = 1; k <= dictionary.modifiers; k++) this.add(dictionary.predictors + k, 0);
    this.fixed = this.count;
  }

  /**
   * Adds a term in a new last slot, as the fit's `member`. False if there is no room, or if the others leave it less
   * than the share `least` of its square.
   */
  add(a: i32, b: i32, member: i32 = -1, least: f64 = COLLINEAR): bool {
    const fit = this.fit;
    const n = this.y.length;
    if (this.count === fit.capacity) return false;
    const column = this.dictionary.write(this.column, a, b);
    this.multiply(fit.products, column);
    const squares = dot(column.data, column.data, n);
    if (!fit.weigh(squares, dot(column.data, this.y.data, n)) || fit.spare < least * squares) return false;
    fit.add(member);
    this.terms.push(a, b);
    this.account(this.count - 1, 1);
    return true;
  }

  /** Drops a term, whose slot the last one takes. */
  drop(slot: i32): void {
    this.account(slot, -1);
    this.fit.drop(slot);
    this.terms.remove(slot);
  }

  /** Drops the terms that were added after there were `count`. */
  truncate(count: i32): void {
    while (this.count > count) this.drop(this.count - 1);
  }

  /** A term's residual on the others, whose squared length is 1 / (XᵀX)⁻¹ₛₛ. It lasts until the terms change. */
  isolate(slot: i32): Vector {
    const inverse = this.fit.inverse;
    this.addCombination(this.column.fill(0), 1 / inverse.get(slot, slot), inverse.row(slot));
    return this.column;
  }

  /**
   * Computes the residuals afresh, and returns rᵀX(XᵀX)⁻¹Xᵀr: the excess of their squares over the least possible.
   * With `correct` it then takes the step that removes that excess, which is one of iterative refinement.
   */
  refine(correct: bool): f64 {
    const coefficients = this.fit.coefficients.data;
    const start = mark();
    const gradient = scratchVector(this.count);
    const step = scratchVector(this.count);
    this.addCombination(this.residuals.copyFrom(this.y), -1, coefficients);
    this.multiply(gradient, this.residuals);
    dotRows(step.data, this.fit.inverse, gradient.data);
    if (correct) axpy(coefficients, 1, step.data, this.count);
    const excess = abs(dot(step.data, gradient.data, this.count));
    release(start);
    return excess;
  }

  /** products ← Xᵀ values. */
  private multiply(products: Vector, values: Vector): void {
    const terms = this.terms;
    for (let k = 0; k < terms.count; k++) products[k] = this.dictionary.dot(terms.firsts[k], terms.seconds[k], values);
  }

  /** values ← values + weight · X coefficients. */
  private addCombination(values: Vector, weight: f64, coefficients: usize): void {
    const terms = this.terms;
    for (let k = 0; k < terms.count; k++) {
      this.dictionary.addTo(values, weight * entry(coefficients, k), terms.firsts[k], terms.seconds[k]);
    }
  }

  /** Puts a term's part into the residuals and the leverages, or with a `sign` of −1 takes it out. */
  private account(slot: i32, sign: f64): void {
    const own = this.isolate(slot);
    const weight = sign * this.fit.inverse.get(slot, slot);
    axpy(this.residuals.data, -sign * this.fit.coefficients[slot], own.data, own.length);
    for (let i = 0; i < own.length; i++) this.leverages[i] += weight * own[i] * own[i];
  }
}
