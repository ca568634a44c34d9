// The linear system of a Newton step, on the entries of Y that are free to move:
//
//     (H + E) x = b,    E diagonal.
//
// The preconditioner is H + E cut down to its diagonal, to a block for each row of Y, or not at all.
// The next of these is factored once the iterations have cost more than it would, so an easy system
// pays for no factorisation and a hard one wastes at most a small multiple of it.
import { cholesky, choleskySolveVector } from "../../linalg/cholesky";
import { gather } from "../../linalg/rearrange";
import { dot, hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, Vector } from "../../memory/vector";
import { ConjugateGradient } from "../../solve/conjugate-gradient";
import { Derivatives } from "./derivatives";

enum Blocks {
  Entries,
  Rows,
  Whole,
}

/** The doubles that the factors may fill. src/models/shrink/problem.ts allows for them. */
const MAX_FACTORS = f64(1 << 24);
const MIN_PRODUCTS = 10;
const MAX_PRODUCTS = 200;

export class NewtonSystem extends ConjugateGradient {
  /** E, which is Infinity for an entry that is held. */
  readonly extraDiagonal: Vector;
  /** The operations left to spend. */
  budget: f64 = 0;

  private blocks: i32 = Blocks.Entries;
  /** 1 / (H + E)ₖₖ, and so 0 for an entry that is held. */
  private readonly weights: Vector;
  /** The free entries, and where each row's begin among them. */
  private readonly members: Indices;
  private readonly starts: Indices;
  /** The blocks' Cholesky factors, end to end. */
  private factors: Vector = newVector(0);
  private readonly residual: Vector;
  private goal: f64 = 0;

  constructor(private readonly derivatives: Derivatives) {
    super();
    const size = derivatives.diagonal.length;
    this.extraDiagonal = newVector(size);
    this.weights = newVector(size);
    this.residual = newVector(size);
    this.members = newIndices(size);
    this.starts = newIndices(derivatives.rows + 1);
  }

  /** Gives the next cheaper preconditioner another chance. */
  relax(): void {
    this.blocks = max(this.blocks - 1, Blocks.Entries);
  }

  /** Σ bₖ² / (H + E)ₖₖ over the free entries, once they are listed. */
  measure(b: Vector): f64 {
    let total: f64 = 0;
    for (let k = 0; k < b.length; k++) total += b[k] * this.weights[k] * b[k];
    return total;
  }

  /** Takes up a change of `extraDiagonal`. */
  list(): void {
    const derivatives = this.derivatives;
    let count = 0;
    for (let i = 0, k = 0; i < derivatives.rows; i++) {
      for (let j = 0; j < derivatives.cols; j++, k++) {
        const weight = 1 / (derivatives.diagonal[k] + this.extraDiagonal[k]);
        const free = weight > 0 && weight < Infinity;
        this.weights[k] = free ? weight : 0;
        if (free) this.members[count++] = k;
      }
      this.starts[i + 1] = count;
    }
  }

  /** Solves until the residual's `measure` is down to `goal`, or the work is long. */
  solve(x: Vector, b: Vector, goal: f64): void {
    this.goal = goal;
    this.residual.copyFrom(b);
    x.fill(0);
    for (; ; this.blocks++) {
      const start = mark();
      const wanted = this.blocks;
      while (!this.factor()) this.blocks--;
      const allowed = MIN_PRODUCTS + this.price(this.blocks + 1) / this.derivatives.cost;
      const solved = this.improve(x, this.residual, i32(min(allowed, MAX_PRODUCTS)));
      release(start);
      if (solved || allowed > MAX_PRODUCTS || this.blocks < wanted) return;
    }
  }

  /** xᵀ(H + E)x / xᵀ diag(H + E) x, for the solution x that b gave. */
  rayleighQuotient(x: Vector, b: Vector): f64 {
    let diagonal: f64 = 0;
    for (let k = 0; k < x.length; k++) if (x[k] !== 0) diagonal += (x[k] / this.weights[k]) * x[k];
    return dot(x.data, b.data, x.length) / diagonal;
  }

  private rowsInBlock(blocks: i32): i32 {
    return blocks === Blocks.Rows ? 1 : this.derivatives.rows;
  }

  /** Σ nᵖᵒʷᵉʳ over the orders n of the blocks. */
  private total(blocks: i32, power: i32): f64 {
    let total: f64 = 0;
    for (let i = 0, step = this.rowsInBlock(blocks); i < this.derivatives.rows; i += step) {
      const n = f64(this.starts[i + step] - this.starts[i]);
      total += power === 2 ? n * n : n * n * n;
    }
    return total;
  }

  /** The operations that factoring would take, or Infinity if there is no room. */
  private price(blocks: i32): f64 {
    if (blocks > Blocks.Whole || this.total(blocks, 2) > MAX_FACTORS) return Infinity;
    return this.total(blocks, 3) / 3 + 30 * this.total(blocks, 2);
  }

  private factor(): bool {
    if (this.blocks === Blocks.Entries) return true;
    const price = this.price(this.blocks);
    if (price === Infinity) return false;
    this.budget -= price;
    this.factors = scratchVector(i32(this.total(this.blocks, 2)));
    for (let i = 0, used = 0, step = this.rowsInBlock(this.blocks); i < this.derivatives.rows; i += step) {
      const n = this.starts[i + step] - this.starts[i];
      const block = Matrix.view(this.factors.at(used), n, n, n);
      this.fill(block, i);
      if (!cholesky(block)) return false;
      used += n * n;
    }
    return true;
  }

  /** Writes the upper triangle of the block that begins with row `top` of Y. */
  private fill(block: Matrix, top: i32): void {
    const cols = this.derivatives.cols;
    const members = this.members;
    const first = this.starts[top];
    const end = top + this.rowsInBlock(this.blocks);
    const start = mark();
    const row = scratchVector(members.length);
    for (let a = 0; a < block.rows; a++) {
      const entry = members[first + a];
      const i = entry / cols;
      for (let k = i; k < end; k++) this.derivatives.between(row.at(k * cols), i, entry % cols, k);
      row[entry] += this.extraDiagonal[entry];
      for (let b = a, to = block.at(a, a); b < block.rows; b++, to += 8) store<f64>(to, row[members[first + b]]);
    }
    release(start);
  }

  /** y ← Hx, over all the entries. */
  apply(y: Vector, x: Vector): void {
    this.derivatives.multiply(y, x);
    this.budget -= this.derivatives.cost;
  }

  multiply(y: Vector, x: Vector): void {
    this.apply(y, x);
    for (let m = 0, count = this.starts[this.derivatives.rows]; m < count; m++) {
      const k = this.members[m];
      y[k] += this.extraDiagonal[k] * x[k];
    }
  }

  precondition(y: Vector, x: Vector): void {
    hadamard(y.data, 1, x.data, this.weights.data, y.length);
    if (this.blocks === Blocks.Entries) return;
    const start = mark();
    const packed = scratchVector(this.starts[this.derivatives.rows]);
    gather(packed.data, x.data, this.members, packed.length);
    for (let i = 0, used = 0, step = this.rowsInBlock(this.blocks); i < this.derivatives.rows; i += step) {
      const n = this.starts[i + step] - this.starts[i];
      choleskySolveVector(Matrix.view(this.factors.at(used), n, n, n), packed.at(this.starts[i]));
      used += n * n;
    }
    for (let m = 0; m < packed.length; m++) y[this.members[m]] = packed[m];
    release(start);
  }

  accepts(residual: Vector): bool {
    return this.measure(residual) <= this.goal;
  }
}
