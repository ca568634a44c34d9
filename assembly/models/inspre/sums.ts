// The running sums from which effects, standard errors and held-out errors all follow.
import { addRows } from "../../linalg/matvec";
import { scaleBothSides } from "../../linalg/moments";
import { axpy, entry, hadamard, setEntry, sum } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";

/** A shift below this share of its gene's spread is rounding. */
const NO_SHIFT = 1e-12;

/** Turns Σ xᵢx into Σ (x − s·o)ᵢ(x − s·o), given `weighted` = Σ s·x and `mass` = Σ s². */
function shiftProducts(products: usize, i: i32, o: Vector, weighted: usize, mass: f64): void {
  axpy(products, -o[i], weighted, o.length);
  axpy(products, mass * o[i] - entry(weighted, i), o.data, o.length);
}

function shiftGram(gram: Matrix, o: Vector, weighted: usize, mass: f64): void {
  for (let i = 0; i < gram.rows; i++) shiftProducts(gram.row(i), i, o, weighted, mass);
}

/**
 * A view of the sums over some cells, which are one matrix of d columns so that two sets of cells
 * add as vectors. Row i of the first three blocks is over the cells that target gene i. Target d is the controls.
 * src/models/inspre/sums.ts gives the number of rows.
 */
export class Sums {
  readonly d: i32;
  /** Σ xⱼ. */
  readonly totals: Matrix;
  /** Σ xⱼ². */
  readonly squares: Matrix;
  /** Σ xᵢxⱼ. */
  readonly products: Matrix;
  readonly controlGram: Matrix;
  /** Over all the targeted cells. It has no rows unless it was asked for. */
  readonly targetGram: Matrix;
  private readonly counts: usize;
  private readonly controlTotals: usize;
  private readonly controlCount: usize;

  constructor(all: Matrix) {
    const d = all.cols;
    this.d = d;
    this.totals = all.block(0, 0, d, d);
    this.squares = all.block(d, 0, d, d);
    this.products = all.block(2 * d, 0, d, d);
    this.controlGram = all.block(3 * d, 0, d, d);
    this.counts = all.row(4 * d);
    this.controlTotals = all.row(4 * d + 1);
    this.controlCount = all.row(4 * d + 2);
    this.targetGram = all.block(4 * d + 3, 0, all.rows - 4 * d - 3, d);
  }

  /** The number of a target's cells. */
  count(target: i32): f64 {
    return target === this.d ? this.controls : entry(this.counts, target);
  }

  totalsOf(target: i32): usize {
    return target === this.d ? this.controlTotals : this.totals.row(target);
  }

  get controls(): f64 {
    return load<f64>(this.controlCount);
  }

  /** Adds a cell to all but the Gram matrices. It overwrites x. */
  add(x: usize, target: i32): void {
    const d = this.d;
    if (target === d) {
      store<f64>(this.controlCount, this.controls + 1);
      axpy(this.controlTotals, 1, x, d);
      return;
    }
    setEntry(this.counts, target, this.count(target) + 1);
    axpy(this.totals.row(target), 1, x, d);
    axpy(this.products.row(target), entry(x, target), x, d);
    hadamard(x, 1, x, x, d);
    axpy(this.squares.row(target), 1, x, d);
  }

  controlMeans(): Vector {
    const means = newVector(this.d);
    axpy(means.data, 1 / this.controls, this.controlTotals, this.d);
    return means;
  }

  /**
   * Takes s·o from each of some of a target's cells, whose sizes s give `weighted` = Σ s·x, `size` = Σ s and
   * `mass` = Σ s². It leaves `targetGram` alone.
   */
  subtract(target: i32, o: Vector, weighted: usize, size: f64, mass: f64): void {
    if (target === this.d) shiftGram(this.controlGram, o, weighted, mass);
    else {
      shiftProducts(this.products.row(target), target, o, weighted, mass);
      for (let j = 0; j < this.d; j++) this.squares.add(target, j, o[j] * (mass * o[j] - 2 * entry(weighted, j)));
    }
    axpy(this.totalsOf(target), -size, o.data, this.d);
  }

  /** Takes o from every cell of a target. */
  subtractFromAll(target: i32, o: Vector): void {
    this.subtract(target, o, this.totalsOf(target), this.count(target), this.count(target));
  }

  /** Multiplies each gene by its factor, in every cell of a target. It leaves `targetGram` alone. */
  multiply(target: i32, factors: Vector): void {
    const d = this.d;
    hadamard(this.totalsOf(target), 1, this.totalsOf(target), factors.data, d);
    if (target === d) scaleBothSides(this.controlGram, this.controlGram, factors);
    else {
      hadamard(this.products.row(target), factors[target], this.products.row(target), factors.data, d);
      for (let j = 0; j < d; j++) this.squares.set(target, j, this.squares.get(target, j) * factors[j] * factors[j]);
    }
  }

  /** Changes every sum to that of x − center. */
  recenter(center: Vector): void {
    const d = this.d;
    const totals = newVector(d);
    addRows(totals.data, 1, this.totals, newVector(d).fill(1).data);
    shiftGram(this.targetGram, center, totals.data, sum(this.counts, d));
    for (let target = 0; target <= d; target++) this.subtractFromAll(target, center);
  }

  /**
   * Writes row i of the effects and standard errors, from sums about the control means. Returns the
   * target's shift; if it has none, that is 0 and the row is missing off the diagonal.
   */
  effectsOf(i: i32, effects: Matrix, errors: Matrix): f64 {
    const m = this.count(i);
    const cells = m + this.controls;
    const own = this.totals.get(i, i);
    const spread = this.squares.get(i, i) + this.controlGram.get(i, i);
    const shifted = abs(own) > NO_SHIFT * m * sqrt(abs(spread) / cells);
    for (let j = 0; j < this.d; j++) {
      const effect = shifted ? this.totals.get(i, j) / own : NaN;
      const cross = this.products.get(i, j) + this.controlGram.get(i, j);
      const squares = this.squares.get(i, j) + this.controlGram.get(j, j) + effect * (effect * spread - 2 * cross);
      effects.set(i, j, i === j ? 1 : effect);
      errors.set(i, j, i === j ? 0 : sqrt((max(squares, 0) * m) / cells) / abs(own));
    }
    return shifted ? own / m : 0;
  }
}
