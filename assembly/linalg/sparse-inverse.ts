// The inverse of a positive definite matrix that may be mostly zeros. Variables are eliminated in
// order of minimum degree while that is cheaper than dense algebra; the core that remains goes to
// the blocked Cholesky; the eliminated rows of the inverse follow by Takahashi's recurrence.
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { Indices, newIndices, newSpan, Span, scratchVector, Vector } from "../memory/vector";
import { cholesky, choleskyInvert, choleskyLogDet } from "./cholesky";
import { addChosenRows } from "./matvec";
import { gatherSquare } from "./rearrange";
import { SymmetricRows } from "./symmetric-rows";
import { clear, dropNegligible, findNonzeros } from "./vector";

/** A variable joined to more than this share of the others costs less in the dense core. */
const DENSE_SHARE = 0.2;

/** The pattern of the Schur complement: a row of bits for each variable, its own bit included. */
class Pattern {
  private readonly words: i32;
  private readonly bits: Span<u64>;
  /** The bits set in each row; i32.MAX_VALUE once the variable is eliminated. */
  readonly degree: Indices;

  constructor(a: Matrix) {
    const n = a.rows;
    const words = (n + 63) >> 6;
    this.words = words;
    this.bits = newSpan<u64>(n * words);
    this.degree = newIndices(n);
    const found = newIndices(n);
    for (let i = 0; i < n; i++) {
      this.degree[i] = findNonzeros(found.data, a.row(i), n);
      for (let k = 0; k < this.degree[i]; k++) this.bits[i * words + (found[k] >> 6)] |= u64(1) << u64(found[k]);
    }
  }

  sparsest(): i32 {
    const degree = this.degree;
    const whole = degree.length & ~3;
    let lanes = i32x4.splat(i32.MAX_VALUE);
    for (let i = 0; i < whole; i += 4) lanes = i32x4.min_s(lanes, v128.load(degree.at(i)));
    lanes = i32x4.min_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
    let least = min(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1));
    for (let i = whole; i < degree.length; i++) least = min(least, degree[i]);
    let best = 0;
    while (best < whole && !v128.any_true(i32x4.eq(v128.load(degree.at(best)), i32x4.splat(least)))) best += 4;
    while (degree[best] !== least) best++;
    return best;
  }

  /** Removes `v`, joins its neighbours to each other, and returns them. */
  eliminate(v: i32): Indices {
    const bits = this.bits;
    const words = this.words;
    const neighbors = newIndices(this.degree[v] - 1);
    let count = 0;
    for (let w = 0; w < words; w++) {
      for (let rest = bits[v * words + w]; rest !== 0; rest &= rest - 1) {
        const i = (w << 6) + i32(ctz(rest));
        if (i !== v) neighbors[count++] = i;
      }
    }
    for (let k = 0; k < count; k++) {
      const row = neighbors[k] * words;
      let degree = 0;
      for (let w = 0; w < words; w++) {
        bits[row + w] |= bits[v * words + w];
        degree += i32(popcnt(bits[row + w]));
      }
      bits[row + (v >> 6)] &= ~(u64(1) << u64(v));
      this.degree[neighbors[k]] = degree - 1;
    }
    this.degree[v] = i32.MAX_VALUE;
    return neighbors;
  }
}

/** A column of LDLᵀ, linked to the one eliminated before it. */
class Pivot {
  readonly value: f64;
  readonly multipliers: Vector;

  /** Eliminates `v` from the upper triangle of A. */
  constructor(
    a: Matrix,
    v: i32,
    readonly neighbors: Indices,
    readonly earlier: Pivot | null,
  ) {
    const value = a.get(v, v);
    const count = neighbors.length;
    const l = scratchVector(count);
    for (let k = 0; k < count; k++) l[k] = a.get(min(v, neighbors[k]), max(v, neighbors[k])) / value;
    for (let k = 0; k < count; k++) {
      const i = neighbors[k];
      const factor = -value * l[k];
      for (let m = k; m < count; m++) a.add(i, neighbors[m], factor * l[m]);
    }
    this.value = value;
    this.multipliers = l;
  }

  /** Gives the inverse Z, whose diagonal is at least `least`, one more row and column. */
  extend(rows: SymmetricRows, position: Indices, least: f64): void {
    const neighbors = this.neighbors;
    const count = neighbors.length;
    const z = rows.a;
    const r = z.rows;
    for (let k = 0; k < count; k++) {
      neighbors[k] = position[neighbors[k]];
      rows.refresh(neighbors[k]);
    }
    const row = z.at(r, 0);
    clear(row, r);
    addChosenRows(row, -1, z, neighbors, this.multipliers.data, count);
    dropNegligible(row, least, r);
    z.rows = z.cols = r + 1;
    let diagonal = 1 / this.value;
    for (let k = 0; k < count; k++) diagonal -= this.multipliers[k] * z.get(r, neighbors[k]);
    z.set(r, r, diagonal);
    rows.rewritten(r);
  }
}

function eliminateAndInvert(a: Matrix): f64 {
  const n = a.rows;
  let least = Infinity;
  for (let i = 0; i < n; i++) least = min(least, a.get(i, i) > 0 ? 1 / a.get(i, i) : NaN);
  if (isNaN(least)) return NaN;
  const z = scratchMatrix(n, n);
  const pattern = new Pattern(a);
  const position = newIndices(n);
  let last: Pivot | null = null;
  let logDet: f64 = 0;
  let size = n;
  while (size > 0) {
    const v = pattern.sparsest();
    if (f64(pattern.degree[v] - 1) > DENSE_SHARE * size) break;
    if (!(a.get(v, v) > 0)) return NaN;
    logDet += Math.log(a.get(v, v));
    last = new Pivot(a, v, pattern.eliminate(v), last);
    position[v] = --size;
  }

  const kept = newIndices(size);
  for (let i = 0, k = 0; i < n; i++) {
    if (pattern.degree[i] === i32.MAX_VALUE) continue;
    position[i] = k;
    kept[k++] = i;
  }
  const core = z.block(0, 0, size, size);
  gatherSquare(core, a, kept);
  if (!cholesky(core)) return NaN;
  logDet += choleskyLogDet(core);
  choleskyInvert(core);

  const rows = new SymmetricRows(core);
  while (last !== null) {
    last.extend(rows, position, least);
    last = last.earlier;
  }
  rows.flush();
  gatherSquare(a, z, position);
  return logDet;
}

/** A ← A⁻¹ for a symmetric A. Returns log det A, or NaN, with A spoilt, unless A is positive definite. */
export function invertSparse(a: Matrix): f64 {
  const start = mark();
  const logDet = eliminateAndInvert(a);
  release(start);
  return logDet;
}
