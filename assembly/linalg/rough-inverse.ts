// A matrix's inverse to about six digits, by block elimination in single precision:
//
//     [A B]⁻¹   [A⁻¹ + T S⁻¹ K   −T S⁻¹]
//     [C D]   = [−S⁻¹ K             S⁻¹],    where T = A⁻¹B, K = CA⁻¹ and S = D − CT.
//
// That is as much arithmetic as by LU, but nearly all of it is in large square products. No rows are exchanged,
// so it suits a matrix with a strong diagonal, and gives up where the multipliers are large.
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { PLAIN } from "./product";
import { multiplyAddRoughly } from "./rough-product";
import { axpy, maxAbs, scale } from "./vector";

/** The largest order that is eliminated entry by entry, in double precision. */
export const ROUGH_LEAF = 28;
/** The usual bound of threshold pivoting (Duff, Erisman and Reid 2017), which risks one digit. */
const LARGEST_MULTIPLIER = 10;

function product(c: Matrix, alpha: f64, a: Matrix, b: Matrix): Matrix {
  multiplyAddRoughly(c.clear(), alpha, a, b, PLAIN);
  return c;
}

function gaussJordan(m: Matrix): f64 {
  let logDet: f64 = 0;
  for (let k = 0, n = m.rows; k < n; k++) {
    const pivot = m.get(k, k);
    m.set(k, k, 1);
    scale(m.row(k), 1 / pivot, n);
    for (let i = 0; i < n; i++) {
      const factor = m.get(i, k);
      if (i === k || factor === 0) continue;
      if (i > k && abs(factor) > LARGEST_MULTIPLIER * abs(pivot)) return NaN;
      m.set(i, k, 0);
      axpy(m.row(i), -factor, m.row(k), n);
    }
    logDet += Math.log(abs(pivot));
  }
  return logDet;
}

function eliminate(m: Matrix): f64 {
  const n = m.rows;
  if (n <= ROUGH_LEAF) return gaussJordan(m);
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
