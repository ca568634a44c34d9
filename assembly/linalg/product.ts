// The matrix product, blocked as in Goto and van de Geijn (2008). Both operands are copied into
// panels of TILE lines, interleaved along the inner dimension, so that a TILE × TILE block of the
// result stays in eight SIMD registers while two contiguous streams go by.
import { CHECKED, mark, release, reserve } from "../memory/arena";
import { Matrix } from "../memory/matrix";
import { addProduct, entry, scale } from "./vector";

/** How `multiply` reads its operands. Flags combine with `|`. */
export const PLAIN = 0;
export const TRANSPOSE_A = 1;
export const TRANSPOSE_B = 2;
/** The result is symmetric: compute and write its upper triangle only. */
export const UPPER = 4;

const TILE = 4;
/** Two panels of this depth fit the L1 cache, and HEIGHT lines of A the L2 cache. */
const DEPTH = 256;
const HEIGHT = 96;
const WIDTH = 1024;

/** Packs the rows of `source` as lines. A last, short panel repeats its final line. */
function packRows(panel: usize, source: Matrix): void {
  const last = source.rows - 1;
  const end = usize(source.cols) << 3;
  for (let i = 0; i <= last; i += TILE) {
    const r0 = source.row(i);
    const r1 = source.row(min(i + 1, last));
    const r2 = source.row(min(i + 2, last));
    const r3 = source.row(min(i + 3, last));
    for (let k: usize = 0; k < end; k += 8, panel += 32) {
      v128.store(panel, v128.load64_lane(r1 + k, v128.load64_zero(r0 + k), 1));
      v128.store(panel, v128.load64_lane(r3 + k, v128.load64_zero(r2 + k), 1), 16);
    }
  }
}

/** Packs the columns of `source` as lines. A last, short panel is padded with zeros. */
function packColumns(panels: usize, source: Matrix): void {
  const panelBytes = usize(source.rows) << 5;
  const whole = source.cols & ~(TILE - 1);
  for (let k = 0; k < source.rows; k++) {
    let to = panels + (usize(k) << 5);
    for (let from = source.row(k), end = source.at(k, whole); from < end; from += 32, to += panelBytes) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
    if (whole === source.cols) continue;
    for (let j = whole; j < whole + TILE; j++, to += 8) store<f64>(to, j < source.cols ? source.get(k, j) : 0);
  }
}

function pack(panels: usize, source: Matrix, byColumn: bool, line: i32, lines: i32, k: i32, depth: i32): void {
  if (byColumn) packColumns(panels, source.block(k, line, depth, lines));
  else packRows(panels, source.block(line, k, lines, depth));
}

function addToRow(row: usize, alpha: v128, left: v128, right: v128): void {
  v128.store(row, addProduct(v128.load(row), alpha, left));
  v128.store(row, addProduct(v128.load(row, 16), alpha, right), 16);
}

/** Adds α times the product of two panels to the tile at `c`, whose rows are `rowBytes` apart. */
function addTile(c: usize, rowBytes: usize, alpha: f64, a: usize, b: usize, depth: i32): void {
  let c00 = f64x2.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  const end = a + (usize(depth) << 5);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    const a0 = v128.load64_splat(a);
    c00 = addProduct(c00, a0, left);
    c01 = addProduct(c01, a0, right);
    const a1 = v128.load64_splat(a, 8);
    c10 = addProduct(c10, a1, left);
    c11 = addProduct(c11, a1, right);
    const a2 = v128.load64_splat(a, 16);
    c20 = addProduct(c20, a2, left);
    c21 = addProduct(c21, a2, right);
    const a3 = v128.load64_splat(a, 24);
    c30 = addProduct(c30, a3, left);
    c31 = addProduct(c31, a3, right);
    a += 32;
    b += 32;
  } while (a < end);
  const factor = f64x2.splat(alpha);
  inline.always(addToRow(c, factor, c00, c01));
  inline.always(addToRow(c + rowBytes, factor, c10, c11));
  inline.always(addToRow(c + 2 * rowBytes, factor, c20, c21));
  inline.always(addToRow(c + 3 * rowBytes, factor, c30, c31));
}

/** Holds a tile that crosses the edge or the diagonal of the result. */
const partialTile = memory.data(TILE * TILE * 8, 16);

/** C ← C + α · (packed A)(packed B), on the entries with j − i ≥ `diagonal`. */
function addPanels(c: Matrix, alpha: f64, a: usize, b: usize, depth: i32, diagonal: i32): void {
  const lineBytes = usize(depth) << 3;
  for (let j = 0; j < c.cols; j += TILE) {
    const right = b + usize(j) * lineBytes;
    for (let i = 0; i < c.rows && j + TILE - 1 - i >= diagonal; i += TILE) {
      const left = a + usize(i) * lineBytes;
      if (i + TILE <= c.rows && j + TILE <= c.cols && j - (i + TILE - 1) >= diagonal) {
        addTile(c.at(i, j), usize(c.stride) << 3, alpha, left, right, depth);
        continue;
      }
      for (let k: usize = 0; k < usize(TILE * TILE * 8); k += 16) v128.store(partialTile + k, f64x2.splat(0));
      addTile(partialTile, TILE * 8, alpha, left, right, depth);
      for (let r = i; r < min(i + TILE, c.rows); r++) {
        for (let s = max(j, r + diagonal); s < min(j + TILE, c.cols); s++) {
          c.add(r, s, entry(partialTile, (r - i) * TILE + s - j));
        }
      }
    }
  }
}

/** C ← C + α · op(A) op(B), where `form` says which are transposed. C may not overlap A or B. */
export function multiplyAdd(c: Matrix, alpha: f64, a: Matrix, b: Matrix, form: i32): void {
  const transposeA = (form & TRANSPOSE_A) !== 0;
  const transposeB = (form & TRANSPOSE_B) !== 0;
  const upper = (form & UPPER) !== 0;
  const inner = transposeA ? a.rows : a.cols;
  if (CHECKED) {
    assert(c.rows === (transposeA ? a.cols : a.rows) && c.cols === (transposeB ? b.rows : b.cols), "shapes differ");
    assert(inner === (transposeB ? b.cols : b.rows), "shapes differ");
  }
  const start = mark();
  const lineBytes = u64(min(inner, DEPTH)) * 8;
  const packedA = reserve(lineBytes * (min(c.rows, HEIGHT) + TILE));
  const packedB = reserve(lineBytes * (min(c.cols, WIDTH) + TILE));
  for (let j = 0; j < c.cols; j += WIDTH) {
    const width = min(WIDTH, c.cols - j);
    const rows = upper ? min(c.rows, j + width) : c.rows;
    for (let k = 0; k < inner; k += DEPTH) {
      const depth = min(DEPTH, inner - k);
      const views = mark();
      pack(packedB, b, !transposeB, j, width, k, depth);
      for (let i = 0; i < rows; i += HEIGHT) {
        const height = min(HEIGHT, rows - i);
        pack(packedA, a, transposeA, i, height, k, depth);
        addPanels(c.block(i, j, height, width), alpha, packedA, packedB, depth, upper ? i - j : -height);
      }
      release(views);
    }
  }
  release(start);
}

/** The most additions that a term of a product goes through, for an inner dimension of `inner`. */
export function longestSum(inner: i32): i32 {
  return min(inner, DEPTH) + inner / DEPTH;
}

/** C ← op(A) op(B). With UPPER the lower triangle is left zero: see `mirrorUpper`. */
export function multiply(c: Matrix, a: Matrix, b: Matrix, form: i32): void {
  multiplyAdd(c.clear(), 1, a, b, form);
}

/** A ← α A. */
export function scaleMatrix(a: Matrix, alpha: f64): void {
  for (let i = 0; i < a.rows; i++) scale(a.row(i), alpha, a.cols);
}
