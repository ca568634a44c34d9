// Matrix products that give up digits for speed. Operands are packed as in product.ts, for a tile of
// 4 × 8, into lanes of 32 bits. A lane holds one f32, which is twice as fast as doubles; or two i16s
// that are neighbours along the inner dimension, which is twice as fast again.
import { mark, release, reserve } from "../memory/arena";
import { Matrix } from "../memory/matrix";
import { TRANSPOSE_A, TRANSPOSE_B } from "./product";
import { entry, maxAbs, norm, pairBytes } from "./vector";

/** The lines of A that stay in the L2 cache while those of B go by. */
const HEIGHT = 64;
/** The largest entry once scaled to f32. Products can neither overflow nor, as a rule, be denormal. */
const LARGEST_FLOAT = 1e15;
/** The longest row once scaled to i16. By Cauchy-Schwarz no sum overflows 32 bits. */
const LONGEST_ROW = 32_000;
/** Adding 1.5 · 2⁵² leaves the nearest integer in a double's low bits. */
const ROUNDER: f64 = 6755399441055744;

/** The low pairs of two vectors. */
function lowHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 0, 2);
}

/** A pair from each of two rows, narrowed to T, in the order of a panel. */
function interleave<T>(a: v128, b: v128): v128 {
  if (isFloat<T>()) return f32x4.shuffle(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b), 0, 4, 1, 5);
  const rounder = f64x2.splat(ROUNDER);
  return i16x8.shuffle(f64x2.add(a, rounder), f64x2.add(b, rounder), 0, 4, 8, 12, 0, 4, 8, 12);
}

/** Packs four rows from `first`, with `step` bytes from one lane of a row to its next. Rows past the last repeat it. */
function packRows<T>(to: usize, step: usize, source: Matrix, first: i32, factor: f64): void {
  const last = source.rows - 1;
  const r0 = source.row(min(first, last));
  const r1 = source.row(min(first + 1, last));
  const r2 = source.row(min(first + 2, last));
  const r3 = source.row(min(first + 3, last));
  const scale = f64x2.splat(factor);
  const end = pairBytes(source.cols);
  for (let k: usize = 0; k < end; k += 16, to += isFloat<T>() ? 2 * step : step) {
    const top = interleave<T>(f64x2.mul(scale, v128.load(r0 + k)), f64x2.mul(scale, v128.load(r1 + k)));
    const bottom = interleave<T>(f64x2.mul(scale, v128.load(r2 + k)), f64x2.mul(scale, v128.load(r3 + k)));
    v128.store(to, lowHalves(top, bottom));
    if (isFloat<T>()) v128.store(to + step, i64x2.shuffle(top, bottom, 1, 3));
  }
  if (!(source.cols & 1)) return;
  const top = interleave<T>(f64x2(factor * load<f64>(r0 + end), 0), f64x2(factor * load<f64>(r1 + end), 0));
  const bottom = interleave<T>(f64x2(factor * load<f64>(r2 + end), 0), f64x2(factor * load<f64>(r3 + end), 0));
  v128.store(to, lowHalves(top, bottom));
}

/** `packRows` for four columns, in single precision. */
function packColumns(to: usize, step: usize, source: Matrix, first: i32, factor: f64): void {
  const last = source.cols - 1;
  const c0 = source.at(0, min(first, last));
  const c1 = source.at(0, min(first + 1, last));
  const c2 = source.at(0, min(first + 2, last));
  const c3 = source.at(0, min(first + 3, last));
  const scale = f64x2.splat(factor);
  const rowBytes = usize(source.stride) << 3;
  for (let k: usize = 0, end = rowBytes * source.rows; k < end; k += rowBytes, to += step) {
    const left = f64x2.mul(scale, v128.load64_lane(c1 + k, v128.load64_zero(c0 + k), 1));
    const right = f64x2.mul(scale, v128.load64_lane(c3 + k, v128.load64_zero(c2 + k), 1));
    v128.store(to, lowHalves(f32x4.demote_f64x2_zero(left), f32x4.demote_f64x2_zero(right)));
  }
}

/** Packs `width` lines from `line`, interleaved. Only f32 may be packed by column. */
function pack<T>(panel: usize, source: Matrix, byColumn: bool, line: i32, width: i32, factor: f64): void {
  const step = usize(width) << 2;
  for (let l = 0; l < width; l += 4, panel += 16) {
    if (byColumn) packColumns(panel, step, source, line + l, factor);
    else packRows<T>(panel, step, source, line + l, factor);
  }
}

function addProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return isFloat<T>() ? f32x4.add(sum, f32x4.mul(a, b)) : i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

function addTwo<T>(to: usize, scale: v128, lanes: v128): void {
  const pair = isFloat<T>() ? f64x2.promote_low_f32x4(lanes) : f64x2.convert_low_i32x4_s(lanes);
  v128.store(to, f64x2.add(v128.load(to), f64x2.mul(scale, pair)));
}

function addToRow<T>(row: usize, scale: v128, left: v128, right: v128): void {
  inline.always(addTwo<T>(row, scale, left));
  inline.always(addTwo<T>(row + 16, scale, i64x2.shuffle(left, left, 1, 1)));
  inline.always(addTwo<T>(row + 32, scale, right));
  inline.always(addTwo<T>(row + 48, scale, i64x2.shuffle(right, right, 1, 1)));
}

/** Adds α times the product of two panels to the tile at `c`, whose rows are `rowBytes` apart. */
function addTile<T>(c: usize, rowBytes: usize, alpha: f64, a: usize, b: usize, lineBytes: usize): void {
  let c00 = i32x4.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  const end = a + 4 * lineBytes;
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    const a0 = v128.load32_splat(a);
    c00 = addProduct<T>(c00, a0, left);
    c01 = addProduct<T>(c01, a0, right);
    const a1 = v128.load32_splat(a, 4);
    c10 = addProduct<T>(c10, a1, left);
    c11 = addProduct<T>(c11, a1, right);
    const a2 = v128.load32_splat(a, 8);
    c20 = addProduct<T>(c20, a2, left);
    c21 = addProduct<T>(c21, a2, right);
    const a3 = v128.load32_splat(a, 12);
    c30 = addProduct<T>(c30, a3, left);
    c31 = addProduct<T>(c31, a3, right);
    a += 16;
    b += 32;
  } while (a < end);
  const scale = f64x2.splat(alpha);
  inline.always(addToRow<T>(c, scale, c00, c01));
  inline.always(addToRow<T>(c + rowBytes, scale, c10, c11));
  inline.always(addToRow<T>(c + 2 * rowBytes, scale, c20, c21));
  inline.always(addToRow<T>(c + 3 * rowBytes, scale, c30, c31));
}

/** Holds a tile that crosses the edge of the result. */
const partialTile = memory.data(4 * 64, 16);

/** C ← C + α · (packed A)(packed B), for at most 8 columns. */
function addPanels<T>(c: Matrix, alpha: f64, a: usize, b: usize, lineBytes: usize): void {
  for (let i = 0; i < c.rows; i += 4, a += 4 * lineBytes) {
    if (i + 4 <= c.rows && c.cols === 8) {
      addTile<T>(c.row(i), usize(c.stride) << 3, alpha, a, b, lineBytes);
      continue;
    }
    for (let k: usize = 0; k < 4 * 64; k += 16) v128.store(partialTile + k, f64x2.splat(0));
    addTile<T>(partialTile, 64, alpha, a, b, lineBytes);
    for (let r = i; r < min(i + 4, c.rows); r++) {
      for (let s = 0; s < c.cols; s++) c.add(r, s, entry(partialTile, 8 * (r - i) + s));
    }
  }
}

/** What an operand is multiplied by, to suit T's range. */
function factorOf<T>(a: Matrix): f64 {
  let size: f64 = 1e-280;
  if (isFloat<T>() && a.stride === a.cols) size = max(size, maxAbs(a.data, a.size));
  else
    for (let i = 0; i < a.rows; i++) size = max(size, isFloat<T>() ? maxAbs(a.row(i), a.cols) : norm(a.row(i), a.cols));
  return (isFloat<T>() ? LARGEST_FLOAT : LONGEST_ROW) / size;
}

/** Returns what one unit of a lane's sum is worth in C. */
function multiplyAddIn<T>(c: Matrix, alpha: f64, a: Matrix, b: Matrix, form: i32): f64 {
  const transposeA = (form & TRANSPOSE_A) !== 0;
  const lineBytes = (usize(transposeA ? a.rows : a.cols) * sizeof<T>() + 3) & ~3;
  const factorA = factorOf<T>(a);
  const factorB = factorOf<T>(b);
  const start = mark();
  const packedA = reserve(u64(lineBytes) * HEIGHT);
  const packedB = reserve(u64(lineBytes) * (c.cols + 8));
  for (let j = 0; j < c.cols; j += 8) pack<T>(packedB + usize(j) * lineBytes, b, !(form & TRANSPOSE_B), j, 8, factorB);
  for (let top = 0; top < c.rows; top += HEIGHT) {
    const height = min(HEIGHT, c.rows - top);
    for (let i = 0; i < height; i += 4) pack<T>(packedA + usize(i) * lineBytes, a, transposeA, top + i, 4, factorA);
    for (let j = 0; j < c.cols; j += 8) {
      const columns = c.block(top, j, height, min(8, c.cols - j));
      addPanels<T>(columns, alpha / factorA / factorB, packedA, packedB + usize(j) * lineBytes, lineBytes);
    }
  }
  release(start);
  return alpha / factorA / factorB;
}

/** `multiplyAdd` to about six digits, without UPPER. The inner dimension may not be 0. */
export function multiplyAddRoughly(c: Matrix, alpha: f64, a: Matrix, b: Matrix, form: i32): void {
  multiplyAddIn<f32>(c, alpha, a, b, form);
}

/**
 * C ← αABᵀ, to about four digits of the product of their longest rows. Returns the most that an entry's error has for
 * its standard deviation: each operand is rounded with the variance 1/12, and meets a row of the other.
 */
export function multiplyCoarsely(c: Matrix, alpha: f64, a: Matrix, b: Matrix): f64 {
  return (abs(multiplyAddIn<i16>(c.clear(), alpha, a, b, TRANSPOSE_B)) * LONGEST_ROW) / sqrt<f64>(6);
}
