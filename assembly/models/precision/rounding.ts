// The rounding error of tr(SΩ) − log det Ω + a penalty, or of its dual.
//
// Computing S, or factoring a matrix A of order p, gives the exact result for a matrix that is off by at
// most γ √(AᵢᵢAⱼⱼ) in each entry (Higham 2002, theorems 3.1 and 10.3). To first order, that moves tr(SΩ) or
// log det W by γ Σ √(WᵢᵢWⱼⱼ) |Ωᵢⱼ|, and each sum is off by γ times the sizes of its terms. γ is pε/2 at
// worst, but roundings that do not conspire make it about √p ε/2 (Higham and Mary 2019).

/** Forming a term rounds at most this often: a penalty from λ, α and a weight, then its product with an entry. */
const ROUNDINGS_IN_A_TERM = 4;

/** The allowance for both objectives. `magnitude` is the sum above, plus the sizes of the objective's other terms. */
export function logDetRounding(p: i32, magnitude: f64): f64 {
  return (ROUNDINGS_IN_A_TERM + sqrt(f64(p))) * f64.EPSILON * (magnitude + p);
}
