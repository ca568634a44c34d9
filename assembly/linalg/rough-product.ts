// The matrix product in single precision, which is about twice as fast as product.ts and good to six
// digits. Operands are packed as there, for a tile of 4 × 8, and scaled to suit a float's range.
import { mark, release, reserve } from "../memory/arena";
import { Matrix } from "../memory/matrix";
import { TRANSPOSE_A, TRANSPOSE_B } from "./product";
import { entry, maxAbs } from "./vector";

/** The lines of A that stay in the L2 cache while those of B go by. */
const HEIGHT = 64;
/** An operand's largest entry once scaled. Products can neither overflow nor, as a rule, be denormal. */
const LARGEST = 1e15;

/** Packs `width` lines from `line` as floats, interleaved. Lines past the last repeat it. */
function pack(panel: usize, source: Matrix, byColumn: bool, line: i32, width: i32, factor: f64): void {
  const last = (byColumn ? source.cols : source.rows) - 1;
  const across: usize = byColumn ? 8 : usize(source.stride) << 3;
  const along = byColumn ? usize(source.stride) << 3 : 8;
  const step = usize(width) << 2;
  const bytes = step * usize(byColumn ? source.rows : source.cols);
  const scale = f64x2.splat(factor);
  for (let l = 0; l < width; l += 2) {
    let first = source.data + across * usize(min(line + l, last));
    let second = source.data + across * usize(min(line + l + 1, last));
    for (let to = panel + (usize(l) << 2), end = to + bytes; to < end; to += step, first += along, second += along) {
      const pair = v128.load64_lane(second, v128.load64_zero(first), 1);
      v128.store64_lane(to, f32x4.demote_f64x2_zero(f64x2.mul(scale, pair)), 0);
    }
  }
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function storeFour(to: usize, scale: v128, four: v128): void {
  v128.store(to, f64x2.mul(scale, f64x2.promote_low_f32x4(four)));
  v128.store(to, f64x2.mul(scale, f64x2.promote_low_f32x4(i64x2.shuffle(four, four, 1, 1))), 16);
}

/** Writes α times the product of two panels to the tile at `c`, whose rows are `rowBytes` apart. */
function setTile(c: usize, rowBytes: usize, alpha: f64, a: usize, b: usize, depth: i32): void {
  let c00 = f32x4.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  const end = a + (usize(depth) << 4);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    const a0 = v128.load32_splat(a);
    c00 = addProduct(c00, a0, left);
    c01 = addProduct(c01, a0, right);
    const a1 = v128.load32_splat(a, 4);
    c10 = addProduct(c10, a1, left);
    c11 = addProduct(c11, a1, right);
    const a2 = v128.load32_splat(a, 8);
    c20 = addProduct(c20, a2, left);
    c21 = addProduct(c21, a2, right);
    const a3 = v128.load32_splat(a, 12);
    c30 = addProduct(c30, a3, left);
    c31 = addProduct(c31, a3, right);
    a += 16;
    b += 32;
  } while (a < end);
  const scale = f64x2.splat(alpha);
  inline.always(storeFour(c, scale, c00));
  inline.always(storeFour(c + 32, scale, c01));
  inline.always(storeFour(c + rowBytes, scale, c10));
  inline.always(storeFour(c + rowBytes + 32, scale, c11));
  inline.always(storeFour(c + 2 * rowBytes, scale, c20));
  inline.always(storeFour(c + 2 * rowBytes + 32, scale, c21));
  inline.always(storeFour(c + 3 * rowBytes, scale, c30));
  inline.always(storeFour(c + 3 * rowBytes + 32, scale, c31));
}

/** Holds a tile that crosses the edge of the result. */
const partialTile = memory.data(4 * 64, 16);

/** C ← α · (packed A)(packed B), for at most 8 columns. */
function setColumns(c: Matrix, alpha: f64, a: usize, b: usize, depth: i32): void {
  for (let i = 0; i < c.rows; i += 4, a += usize(depth) << 4) {
    if (i + 4 <= c.rows && c.cols === 8) {
      setTile(c.row(i), usize(c.stride) << 3, alpha, a, b, depth);
      continue;
    }
    setTile(partialTile, 64, alpha, a, b, depth);
    for (let r = i; r < min(i + 4, c.rows); r++) {
      for (let s = 0; s < c.cols; s++) c.set(r, s, entry(partialTile, 8 * (r - i) + s));
    }
  }
}

function factorOf(a: Matrix): f64 {
  return LARGEST / max(maxAbs(a.data, a.size), 1e-280);
}

/** C ← op(A) op(B), for contiguous A and B that are not empty. `form` is as in `multiply`, without UPPER. */
export function multiplyRoughly(c: Matrix, a: Matrix, b: Matrix, form: i32): void {
  const transposeA = (form & TRANSPOSE_A) !== 0;
  const depth = transposeA ? a.rows : a.cols;
  const lineBytes = usize(depth) << 2;
  const factorA = factorOf(a);
  const factorB = factorOf(b);
  const start = mark();
  const packedA = reserve(u64(lineBytes) * HEIGHT);
  const packedB = reserve(u64(lineBytes) * (c.cols + 8));
  for (let j = 0; j < c.cols; j += 8) pack(packedB + usize(j) * lineBytes, b, !(form & TRANSPOSE_B), j, 8, factorB);
  for (let top = 0; top < c.rows; top += HEIGHT) {
    const height = min(HEIGHT, c.rows - top);
    for (let i = 0; i < height; i += 4) pack(packedA + usize(i) * lineBytes, a, transposeA, top + i, 4, factorA);
    for (let j = 0; j < c.cols; j += 8) {
      const columns = c.block(top, j, height, min(8, c.cols - j));
      setColumns(columns, 1 / factorA / factorB, packedA, packedB + usize(j) * lineBytes, depth);
    }
  }
  release(start);
}
