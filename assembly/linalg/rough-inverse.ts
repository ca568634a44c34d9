// A matrix's inverse to about six digits, by block elimination in single precision:
//
//     [A B]⁻¹   [A⁻¹ + T S⁻¹ K   −T S⁻¹]
//     [C D]   = [−S⁻¹ K             S⁻¹],    where T = A⁻¹B, K = CA⁻¹ and S = D − CT.
//
// That is as much arithmetic as by LU, but nearly all of it is in large square products. Rows are exchanged only within
// the smallest blocks, so it suits a matrix with a strong diagonal, and gives up where the multipliers T and K are large.
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { luInvert } from "./lu";
import { PLAIN } from "./product";
import { multiplyAddRoughly } from "./rough-product";
import { maxAbs } from "./vector";

/** The largest order that is inverted by LU, in double precision. */
export const ROUGH_LEAF = 28;
/** The usual bound of threshold pivoting (Duff, Erisman and Reid 2017), which risks one digit. */
const LARGEST_MULTIPLIER = 10;

function product(c: Matrix, alpha: f64, a: Matrix, b: Matrix): Matrix {
  multiplyAddRoughly(c.clear(), alpha, a, b, PLAIN);
  return c;
}

function eliminate(m: Matrix): f64 {
  const n = m.rows;
  if (n <= ROUGH_LEAF) return luInvert(m, scratchMatrix(n, n).copyFrom(m));
  // The split falls on a whole tile of the product.
  const h = ((n >> 1) + 4) & ~7;
  const a = m.block(0, 0, h, h);
  const b = m.block(0, h, h, n - h);
  const c = m.block(h, 0, n - h, h);
  const s = m.block(h, h, n - h, n - h);
  const leading = invertRoughly(a);
  if (!isFinite(leading)) return NaN;
  const t = product(scratchMatrix(h, n - h), 1, a, b);
  const k = product(scratchMatrix(n - h, h), 1, c, a);
  if (max(maxAbs(t.data, t.size), maxAbs(k.data, k.size)) > LARGEST_MULTIPLIER) return NaN;
  multiplyAddRoughly(s, -1, c, t, PLAIN);
  const trailing = invertRoughly(s);
  product(b, -1, t, s);
  product(c, -1, s, k);
  multiplyAddRoughly(a, -1, b, k, PLAIN);
  return leading + trailing;
}

/** M ← M⁻¹. Returns log |det M|, which is not finite if M is singular or needs pivoting. M then means nothing. */
export function invertRoughly(m: Matrix): f64 {
  const start = mark();
  const logDet = eliminate(m);
  release(start);
  return logDet;
}
