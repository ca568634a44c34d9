// The weighted squared error of U against R, and its gradient.
import { addLanes, addProduct, entry, pairBytes, setEntry } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";

/** Σ Wᵢⱼ (Uᵢⱼ − Rᵢⱼ)². */
export function weightedError(u: Matrix, r: Matrix, w: Matrix): f64 {
  let total = f64x2.splat(0);
  for (let k: usize = 0, end = pairBytes(u.size); k < end; k += 16) {
    const error = f64x2.sub(v128.load(u.data + k), v128.load(r.data + k));
    total = addProduct(total, v128.load(w.data + k), f64x2.mul(error, error));
  }
  const last = u.size - 1;
  const error = entry(u.data, last) - entry(r.data, last);
  return addLanes(total) + (u.size & 1 ? entry(w.data, last) * (error * error) : 0);
}

/** E ← W∘(U − R). */
export function weighErrors(e: Matrix, u: Matrix, r: Matrix, w: Matrix): void {
  for (let k: usize = 0, end = pairBytes(u.size); k < end; k += 16) {
    const error = f64x2.sub(v128.load(u.data + k), v128.load(r.data + k));
    v128.store(e.data + k, f64x2.mul(v128.load(w.data + k), error));
  }
  const last = u.size - 1;
  setEntry(e.data, last, entry(w.data, last) * (entry(u.data, last) - entry(r.data, last)));
}
