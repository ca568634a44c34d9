// How far a missing cell of the optimum θ* can be from that of any θ, whose objective is P.
//
// Write Δ = θ* − θ. Strong convexity gives ‖Δ‖²_W ≤ 2P, and the penalty gives ‖DΔ‖₁ ≤ 2P/λ. Take order + 1
// observed sites tⱼ near a missing site t, with Lagrange polynomials Lⱼ. A divided difference on any sites is a
// convex combination of those on consecutive ones, so
//
//     |Δ(t)| ≤ Σⱼ |Lⱼ(t)| |Δ(tⱼ)| + ‖DΔ‖₁ Πⱼ |t − tⱼ| / (order! · the span of t and the tⱼ).
import { maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newIndices, Vector } from "../../memory/vector";
import { TrendProblem } from "./problem";

export class MissingCells {
  /** The largest Σⱼ |Lⱼ(t)| / √wⱼ. */
  private byData: f64 = 0;
  /** The largest factor of ‖DΔ‖₁. */
  private byPenalty: f64 = 0;

  constructor(private readonly problem: TrendProblem) {
    for (let first = 0; first < problem.cells; first += problem.sample.n) this.survey(first);
  }

  private survey(first: i32): void {
    const sample = this.problem.sample;
    const t = sample.t;
    const order = this.problem.order;
    const start = mark();
    const observed = newIndices(sample.n);
    let count = 0;
    for (let i = 0; i < sample.n; i++) if (sample.weights[first + i] > 0) observed[count++] = i;

    for (let i = 0, before = 0; i < sample.n; i++) {
      if (sample.weights[first + i] > 0) {
        before++;
        continue;
      }
      const from = max(0, min(before - (order + 1) / 2, count - order - 1));
      let byData: f64 = 0;
      let byPenalty = 1 / (max(t[i], t[observed[from + order]]) - min(t[i], t[observed[from]]));
      for (let j = from; j <= from + order; j++) {
        let term = 1 / sqrt(sample.weights[first + observed[j]]);
        for (let l = from; l <= from + order; l++) {
          if (l !== j) term *= (t[i] - t[observed[l]]) / (t[observed[j]] - t[observed[l]]);
        }
        byData += abs(term);
        byPenalty *= abs(t[i] - t[observed[j]]) / f64(max(j - from, 1));
      }
      this.byData = max(this.byData, byData);
      this.byPenalty = max(this.byPenalty, byPenalty);
    }
    release(start);
  }

  /**
   * A bound on |Δ| at every missing cell. Curves with λ = 0 can be clipped to the range of the data, which is
   * within ±2, and of the other curves, at no cost.
   */
  reach(theta: Vector, objective: f64): f64 {
    const problem = this.problem;
    let weakest = Infinity;
    for (let first = 0; first < problem.cells; first += problem.sample.n) {
      if (problem.bounds[first] > 0) weakest = min(weakest, problem.bounds[first]);
    }
    const smoothed = this.byData * sqrt(2 * objective) + (this.byPenalty * 2 * objective) / weakest;
    return smoothed + 2 * maxAbs(theta.data, theta.length) + 2;
  }
}
