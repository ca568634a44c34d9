// Each guide's shift in its own target, defined as in adjustment.ts. Only that gene is summed, so that there may be
// many guides. A table of moments has a row for each guide and batch, and then for each gene's controls and batch.
import { Matrix, newMatrix } from "../../memory/matrix";
import { Indices, newVector, Vector } from "../../memory/vector";
import { HALF_COUNT, logRatio, usableExpectation } from "./counts";

/** The columns of a table of moments, of values x with sizes s. They are updated as by West (1979). */
export enum Moment {
  Cells,
  /** Σ s, and Σ x/Σ s. */
  Size,
  Rate,
  /** Σ s², the least-squares slope of x on s, and the sum of squares about that line. */
  Mass,
  Slope,
  Squares,
  Columns,
}

function addValue(moments: Matrix, k: i32, x: f64, s: f64): void {
  const before = x - s * moments.get(k, Moment.Slope);
  moments.add(k, Moment.Cells, 1);
  moments.add(k, Moment.Size, s);
  moments.add(k, Moment.Rate, (x - s * moments.get(k, Moment.Rate)) / moments.get(k, Moment.Size));
  moments.add(k, Moment.Mass, s * s);
  moments.add(k, Moment.Slope, (s * before) / moments.get(k, Moment.Mass));
  moments.add(k, Moment.Squares, before * (x - s * moments.get(k, Moment.Slope)));
}

function columnSum(moments: Matrix, column: Moment): f64 {
  let total: f64 = 0;
  for (let k = 0; k < moments.rows; k++) total += moments.get(k, column);
  return total;
}

/** Σ (x − s·rate)². */
function squaresAbout(moments: Matrix, k: i32, rate: f64): f64 {
  const miss = rate - moments.get(k, Moment.Slope);
  return moments.get(k, Moment.Squares) + moments.get(k, Moment.Mass) * miss * miss;
}

export class GuideMoments {
  private readonly moments: Matrix;

  /** `genes` has each guide's gene, among d. */
  constructor(
    private readonly genes: Indices,
    d: i32,
    private readonly batches: i32,
    private readonly counts: bool,
  ) {
    this.moments = newMatrix((genes.length + d) * batches, Moment.Columns);
  }

  /** A control has the guide after the last. A cell whose guide is negative, or whose size is zero, is skipped. */
  add(block: Matrix, guides: Indices, batches: Indices, sizes: Vector): void {
    for (let i = 0; i < block.rows; i++) {
      const guide = guides[i];
      if (guide < 0 || sizes[i] <= 0) continue;
      const row = guide * this.batches + batches[i];
      if (guide < this.genes.length) addValue(this.moments, row, block.get(i, this.genes[guide]), sizes[i]);
      else
        for (let j = 0; j < block.cols; j++) addValue(this.moments, row + j * this.batches, block.get(i, j), sizes[i]);
    }
  }

  /** The guide's shift, its standard error and its number of cells; and its squares, which are finite if its values are. */
  shiftOf(guide: i32): Vector {
    const batches = this.batches;
    const own = this.moments.block(guide * batches, 0, batches, Moment.Columns);
    const controls = this.moments.block((this.genes.length + this.genes[guide]) * batches, 0, batches, Moment.Columns);
    const cells = columnSum(own, Moment.Cells);
    const size = columnSum(own, Moment.Size);
    const controlCells = columnSum(controls, Moment.Cells);
    const controlSize = columnSum(controls, Moment.Size);
    let observed: f64 = 0;
    let expected: f64 = 0;
    let reference: f64 = 0;
    let controlTotal: f64 = 0;
    let controlSquares: f64 = 0;
    for (let b = 0; b < batches; b++) {
      const share = own.get(b, Moment.Size) / size;
      const rate = controls.get(b, Moment.Rate);
      observed += own.get(b, Moment.Size) * own.get(b, Moment.Rate);
      expected += own.get(b, Moment.Size) * rate;
      reference += (share * share) / max(controls.get(b, Moment.Cells), 1);
      controlTotal += controls.get(b, Moment.Size) * rate;
      controlSquares += squaresAbout(controls, b, rate);
    }
    const usable = usableExpectation(expected, size, controlSize);
    const shift = this.counts ? logRatio(observed, usable) : (observed - expected) / size;
    let squares: f64 = 0;
    for (let b = 0; b < batches; b++) {
      const rate = controls.get(b, Moment.Rate);
      squares += squaresAbout(own, b, this.counts ? (rate * observed) / usable : rate + shift);
    }
    const variance =
      this.cellVariance(squares, cells - 1, observed, cells) / cells +
      this.cellVariance(controlSquares, controlCells - batches, controlTotal, controlCells) * reference;
    const result = newVector(4);
    result[0] = shift;
    result[1] = sqrt(variance);
    result[2] = cells;
    result[3] = squares + controlSquares;
    return result;
  }

  /** For counts it is relative to the mean, and a total of zero has that of half a Poisson count. NaN if `df` is 0. */
  private cellVariance(squares: f64, df: f64, total: f64, cells: f64): f64 {
    if (df <= 0) return NaN;
    if (!this.counts) return squares / df;
    return total > 0 ? (squares / df) * (cells / total) * (cells / total) : cells / HALF_COUNT;
  }
}
