// The rounding error of tr(SΩ) − log det Ω + a penalty, or of its dual.
//
// A chain of k additions errs by at most γ(k) times the sizes of its terms. γ is kε/2 at worst, but roundings that
// do not conspire make it about √k ε/2 (Higham and Mary 2019). Factoring a matrix A of order p gives the exact result
// for a matrix that is off by at most γ(p) √(AᵢᵢAⱼⱼ) in each entry (Higham 2002, theorem 10.3), and the sums over the
// rows of the data do the like to S. To first order, such a change moves tr(SΩ) or log det by γ Σ √(WᵢᵢWⱼⱼ) |Ωᵢⱼ|.
// The error in S counts once, since it moves both objectives alike. The others count twice.
import { longestSum } from "../../linalg/product";

/** Forming a term rounds at most this often: a penalty from λ, α and a weight, then its product with an entry. */
const ROUNDINGS_IN_A_TERM = 4;

/** The allowance for both objectives. `magnitude` is the sum above, plus the sizes of the objective's other terms. */
export function logDetRounding(p: i32, observations: i32, magnitude: f64): f64 {
  const roundings = 2 * (ROUNDINGS_IN_A_TERM + sqrt(f64(p))) + sqrt(f64(longestSum(observations)));
  return 0.5 * f64.EPSILON * roundings * (magnitude + p);
}
