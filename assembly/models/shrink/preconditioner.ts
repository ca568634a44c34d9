// H + E on the free entries, cut down to its diagonal, to a block for each row of Y, or not at all.
//
// The blocks' factors outlive the system that they were made for. They are then rescaled on both sides to the present
// diagonal, which drops an entry that has since been held. One that has since been freed has its diagonal alone.
import { cholesky, choleskySolveVector } from "../../linalg/cholesky";
import { gather } from "../../linalg/rearrange";
import { hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Derivatives } from "./derivatives";
import { FreeEntries } from "./free-entries";

export const DIAGONAL = 0;
export const ROWS = 1;
const WHOLE = 2;

/** The doubles that the factors may fill. src/models/shrink/problem.ts allows for them. */
const MAX_FACTORS = f64(1 << 24);

export class Preconditioner {
  /** DIAGONAL, ROWS or WHOLE. */
  level: i32 = DIAGONAL;

  /** The blocks' Cholesky factors, end to end, and the entries that were free when they were made. */
  private factors: Vector = newVector(0);
  private readonly factored: FreeEntries;
  /** What each of those entries is multiplied by. */
  private readonly scales: Vector;

  constructor(
    private readonly derivatives: Derivatives,
    private readonly extraDiagonal: Vector,
    private readonly free: FreeEntries,
  ) {
    this.factored = new FreeEntries(derivatives);
    this.scales = newVector(extraDiagonal.length);
  }

  /** The operations that factoring would take, or Infinity if there is no room. */
  price(level: i32): f64 {
    if (level > WHOLE || this.total(level, 2) > MAX_FACTORS) return Infinity;
    return this.total(level, 3) / 3 + 30 * this.total(level, 2);
  }

  /** Factors the present system. False, with only the diagonal left, unless it can. The room that it takes must stay. */
  factor(level: i32): bool {
    const starts = this.factored.starts;
    const step = this.rowsInBlock(level);
    const room = i32(min(f64(this.scales.length) * step * this.derivatives.cols, MAX_FACTORS));
    if (this.factors.length < room) this.factors = scratchVector(room);
    this.factored.list(this.extraDiagonal);
    this.level = level;
    for (let i = 0, used = 0; i < this.derivatives.rows && this.level === level; i += step) {
      const start = mark();
      const n = starts[i + step] - starts[i];
      if (!cholesky(this.fill(Matrix.view(this.factors.at(used), n, n, n), i, i + step))) this.level = DIAGONAL;
      used += n * n;
      release(start);
    }
    return this.level === level;
  }

  /** Takes up a change of the system. */
  rescale(): void {
    const factored = this.factored;
    for (let m = 0, count = this.level === DIAGONAL ? 0 : factored.count; m < count; m++) {
      const k = factored.members[m];
      this.scales[m] = sqrt(this.free.weights[k] / factored.weights[k]);
    }
  }

  /** y ← M⁻¹x. */
  apply(y: Vector, x: Vector): void {
    hadamard(y.data, 1, x.data, this.free.weights.data, y.length);
    if (this.level === DIAGONAL) return;
    const members = this.factored.members;
    const starts = this.factored.starts;
    const start = mark();
    const packed = scratchVector(this.factored.count);
    gather(packed.data, x.data, members, packed.length);
    hadamard(packed.data, 1, packed.data, this.scales.data, packed.length);
    for (let i = 0, used = 0, step = this.rowsInBlock(this.level); i < this.derivatives.rows; i += step) {
      const n = starts[i + step] - starts[i];
      choleskySolveVector(Matrix.view(this.factors.at(used), n, n, n), packed.at(starts[i]));
      used += n * n;
    }
    for (let m = 0; m < packed.length; m++) y[members[m]] = this.scales[m] * packed[m];
    release(start);
  }

  private rowsInBlock(level: i32): i32 {
    return level === ROWS ? 1 : this.derivatives.rows;
  }

  /** Σ nᵖᵒʷᵉʳ over the orders n that the blocks would have now. */
  private total(level: i32, power: i32): f64 {
    const starts = this.free.starts;
    let total: f64 = 0;
    for (let i = 0, step = this.rowsInBlock(level); i < this.derivatives.rows; i += step) {
      const n = f64(starts[i + step] - starts[i]);
      total += power === 2 ? n * n : n * n * n;
    }
    return total;
  }

  /** Writes the upper triangle of the block for the rows [top, end) of Y. */
  private fill(block: Matrix, top: i32, end: i32): Matrix {
    const cols = this.derivatives.cols;
    const members = this.free.members;
    const first = this.free.starts[top];
    const row = scratchVector(members.length);
    for (let a = 0; a < block.rows; a++) {
      const entry = members[first + a];
      const i = entry / cols;
      for (let k = i; k < end; k++) this.derivatives.between(row.at(k * cols), i, entry % cols, k);
      row[entry] += this.extraDiagonal[entry];
      for (let b = a, to = block.at(a, a); b < block.rows; b++, to += 8) store<f64>(to, row[members[first + b]]);
    }
    return block;
  }
}
