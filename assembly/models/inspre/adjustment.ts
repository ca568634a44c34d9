// Allows for sizes and batches, in the one pass that makes the sums.
//
// A cell of size s in batch b would have the values s·c_b as a control, where c_b = Σx/Σs over that batch's controls.
// Over the n cells of a target, let T = Σx and E = Σ s·c_b. Gene by gene, each cell is then replaced by
//
//     M + (x − c_b − M),              M = (T − E)/n     for values, where s = 1;
//     M + (x − s·c_b·T/E)/(T/n),      M = log(T/E)      for counts.
//
// Its mean is the shift M, and its spread gives M's standard error by the delta method. It is linear in x, so its sums
// follow at the end from those of x, and from Σ s·x in each group: the cells that share a target, a fold and a batch.
import { multiplyAdd, TRANSPOSE_A } from "../../linalg/product";
import { axpy, hadamard, scale, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { logRatio, usableExpectation } from "./counts";
import { Sums } from "./sums";
import { Tally } from "./tally";

/** A change in the sizes of this share is about the standard error of a shift, in a screen of the usual depth. */
const LARGE_SWING = 0.05;

/** The columns of a table of groups. */
enum Group {
  Target,
  Fold,
  Batch,
}

/** The columns that describe a target. With a_b of its size in batch b, which has m_b controls: */
export enum Design {
  /** Σ a_b²/m_b: the variance that the controls' means add to a shift, as a share of one cell's. */
  Reference,
  /** Σ a_b(1 − a_b)/m_b: what they add to the spread of its cells, in the same unit. */
  Spread,
  /** For counts, 1 if the change in one gene is above LARGE_SWING of the size. */
  Swung,
  /** For counts, the log of the rise in every other gene's share of the size that the target's own fall makes. */
  Displaced,
  /** What composition.ts has added to the variance of its shifts, as a share of it. */
  Centering,
  Columns,
}

/** For each of some sets of cells, a sum of their values, their number, Σ s and Σ s². */
class Totals {
  readonly values: Matrix;
  readonly cells: Vector;
  readonly sizes: Vector;
  readonly masses: Vector;

  constructor(sets: i32, d: i32) {
    this.values = newMatrix(sets, d);
    this.cells = newVector(sets);
    this.sizes = newVector(sets);
    this.masses = newVector(sets);
  }

  add(set: i32, weight: f64, x: usize, size: f64): void {
    axpy(this.values.row(set), weight, x, this.values.cols);
    this.cells[set] += 1;
    this.sizes[set] += size;
    this.masses[set] += size * size;
  }
}

/** `targetGram` ← as if each target's cells were spread about their mean as the controls are about zero. */
function imputeTargetGram(sums: Sums): void {
  const means = scratchMatrix(sums.d, sums.d).copyFrom(sums.totals);
  let cells: f64 = 0;
  for (let i = 0; i < sums.d; i++) {
    scale(means.row(i), 1 / max(sums.count(i), 1), sums.d);
    cells += sums.count(i);
  }
  multiplyAdd(sums.targetGram, 1, means, sums.totals, TRANSPOSE_A);
  axpy(sums.targetGram.data, cells / max(sums.controls, 1), sums.controlGram.data, means.size);
}

export class Adjustment {
  private readonly d: i32;
  /** Σ s·x in each group. */
  private readonly weighted: Totals;
  /** Σ x over each batch's controls. */
  private readonly controls: Totals;
  /** The first cell of each batch, about which its values are summed. Counts are summed about zero. */
  private readonly origins: Totals;

  /** `groups` has a row for each, in order of target. */
  constructor(
    private readonly tally: Tally,
    private readonly groups: Matrix,
    batches: i32,
    private readonly counts: bool,
  ) {
    const d = tally.sumsOf(0).d;
    this.d = d;
    this.weighted = new Totals(groups.rows, d);
    this.controls = new Totals(batches, d);
    this.origins = new Totals(batches, d);
  }

  /** Adds a cell, and overwrites it. One without a positive size is skipped. */
  add(x: usize, group: i32, size: f64): void {
    if (size <= 0) return;
    const target = this.read(group, Group.Target);
    const batch = this.read(group, Group.Batch);
    if (!this.counts && this.origins.cells[batch] === 0) this.origins.add(batch, 1, x, size);
    axpy(x, -1, this.origins.values.row(batch), this.d);
    this.weighted.add(group, size, x, size);
    if (target === this.d) this.controls.add(batch, 1, x, size);
    this.tally.addCell(x, target, this.read(group, Group.Fold));
  }

  /** Adjusts the sums. For each target, and then the controls, it writes a row of `Design`, and for counts one of E. */
  finish(expected: Matrix, design: Matrix): void {
    this.tally.finish();
    for (let target = 0, first = 0, end = 0; target <= this.d; target++, first = end) {
      while (end < this.groups.rows && this.read(end, Group.Target) === target) end++;
      const start = mark();
      this.adjust(target, first, end, expected, design);
      release(start);
    }
    for (let fold = 0; fold < this.tally.folds; fold++) {
      const start = mark();
      const sums = this.tally.sumsOf(fold);
      if (sums.targetGram.rows > 0) imputeTargetGram(sums);
      release(start);
    }
  }

  private read(group: i32, column: Group): i32 {
    return i32(this.groups.get(group, column));
  }

  /** y ← α·c_b + y. */
  private addRates(y: Vector, alpha: f64, batch: i32): void {
    const size = this.controls.sizes[batch];
    if (size > 0) axpy(y.data, alpha / size, this.controls.values.row(batch), this.d);
  }

  /** Adjusts one target, whose groups are [first, end). */
  private adjust(target: i32, first: i32, end: i32, expectations: Matrix, design: Matrix): void {
    const d = this.d;
    const weighted = this.weighted;
    const sizes = newVector(this.controls.sizes.length);
    let cells: f64 = 0;
    for (let group = first; group < end; group++) {
      sizes[this.read(group, Group.Batch)] += weighted.sizes[group];
      cells += weighted.cells[group];
    }
    if (cells === 0) return;
    const observed = newVector(d);
    const expected = newVector(d);
    for (let k = 0; k < this.tally.folds; k++) axpy(observed.data, 1, this.tally.sumsOf(k).totalsOf(target), d);
    const size = sum(sizes.data, sizes.length);
    for (let batch = 0; batch < sizes.length; batch++) {
      const share = sizes[batch] / size;
      const controls = max(this.controls.cells[batch], 1);
      this.addRates(expected, sizes[batch], batch);
      design.add(target, Design.Reference, (share * share) / controls);
      design.add(target, Design.Spread, (share * (1 - share)) / controls);
    }

    // A cell's fitted value is s·(ratio·c_b + rest), and its residual is multiplied by `factors`.
    const shifts = newVector(d);
    const ratios = newVector(d).fill(1);
    const rest = newVector(d);
    const factors = newVector(d).fill(1);
    const controlSize = sum(this.controls.sizes.data, sizes.length);
    for (let j = 0; j < d; j++) {
      if (this.counts) {
        const usable = usableExpectation(expected[j], size, controlSize);
        shifts[j] = logRatio(observed[j], usable);
        if (expected[j] > 0) ratios[j] = observed[j] / expected[j];
        else rest[j] = observed[j] / size;
        if (observed[j] > 0) factors[j] = cells / observed[j];
        expectations.set(target, j, usable);
        if (abs(observed[j] - expected[j]) > LARGE_SWING * size) design.set(target, Design.Swung, 1);
      } else shifts[j] = rest[j] = (observed[j] - expected[j]) / cells;
    }

    if (this.counts && target < d)
      design.set(target, Design.Displaced, Math.log((size - observed[target]) / (size - expected[target])));

    const fitted = newVector(d);
    for (let group = first; group < end; group++) {
      this.addRates(fitted.fill(0), 1, this.read(group, Group.Batch));
      hadamard(fitted.data, 1, fitted.data, ratios.data, d);
      axpy(fitted.data, 1, rest.data, d);
      const sums = this.tally.sumsOf(this.read(group, Group.Fold));
      sums.subtract(target, fitted, weighted.values.row(group), weighted.sizes[group], weighted.masses[group]);
    }
    scale(shifts.data, -1, d);
    for (let fold = 0; fold < this.tally.folds; fold++) {
      const sums = this.tally.sumsOf(fold);
      sums.multiply(target, factors);
      sums.subtractFromAll(target, shifts);
    }
  }
}
