// How far a missing cell of the optimum θ* can be from that of any θ, whose objective is P.
//
// Write Δ = θ* − θ. The loss bounds Δ at the observed cells, and the penalty gives ‖DΔ‖₁ ≤ 2P/λ. Take order + 1
// observed sites tⱼ near a missing site t, with Lagrange polynomials Lⱼ. A divided difference on any sites is a
// convex combination of those on consecutive ones, so
//
//     |Δ(t)| ≤ Σⱼ |Lⱼ(t)| |Δ(tⱼ)| + ‖DΔ‖₁ Πⱼ |t − tⱼ| / (order! · the span of t and the tⱼ).
import { mark, release } from "../../memory/arena";
import { newIndices, Vector } from "../../memory/vector";
import { TrendProblem } from "./problem";

export class MissingCells {
  /** The largest Σⱼ |Lⱼ(t)| · radiusⱼ. */
  byData: f64 = 0;
  /** The largest factor of ‖DΔ‖₁. */
  private remainder: f64 = 0;

  constructor(private readonly problem: TrendProblem) {}

  /** The bound on |Δ| at each observed cell is in proportion to its radius. A missing cell's is infinite. */
  survey(radii: Vector): void {
    this.byData = this.remainder = 0;
    for (let first = 0; first < radii.length; first += this.problem.sample.n) this.surveyCurve(radii, first);
  }

  /** The second term, at its largest. */
  byPenalty(objective: f64): f64 {
    const problem = this.problem;
    let weakest = Infinity;
    for (let first = 0; first < problem.cells; first += problem.sample.n) {
      if (problem.bounds[first] > 0) weakest = min(weakest, problem.bounds[first]);
    }
    return (this.remainder * 2 * objective) / weakest;
  }

  private surveyCurve(radii: Vector, first: i32): void {
    const t = this.problem.sample.t;
    const order = this.problem.order;
    const start = mark();
    const observed = newIndices(t.length);
    let count = 0;
    for (let i = 0; i < t.length; i++) if (radii[first + i] < Infinity) observed[count++] = i;
    if (count <= order) this.byData = Infinity;

    for (let i = 0, before = 0; count > order && i < t.length; i++) {
      if (radii[first + i] < Infinity) {
        before++;
        continue;
      }
      const from = max(0, min(before - (order + 1) / 2, count - order - 1));
      let byData: f64 = 0;
      let remainder = 1 / (max(t[i], t[observed[from + order]]) - min(t[i], t[observed[from]]));
      for (let j = from; j <= from + order; j++) {
        let term = radii[first + observed[j]];
        for (let l = from; l <= from + order; l++) {
          if (l !== j) term *= (t[i] - t[observed[l]]) / (t[observed[j]] - t[observed[l]]);
        }
        byData += abs(term);
        remainder *= abs(t[i] - t[observed[j]]) / f64(max(j - from, 1));
      }
      this.byData = max(this.byData, byData);
      this.remainder = max(this.remainder, remainder);
    }
    release(start);
  }
}
