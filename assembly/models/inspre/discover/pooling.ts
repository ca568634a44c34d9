// More evidence on an edge k → j than its own row holds.
//
// A target i upstream of k moves k too. If k acts on j with the effect g, the residual of row i then has the mean g pᵢ,
// where pᵢ is its pivot in k. So the score for g = 0 is Σ pᵢrᵢ/vᵢ, over k and such rows. Their residuals share only the
// noise of the parents' rows and of the controls, which gives the score's variance.
import { axpy } from "../../../linalg/vector";
import { newVector, Vector } from "../../../memory/vector";
import { Parents } from "./parents";
import { Selection } from "./selection";
import { Shifted } from "./shifted";

export class Pooling {
  private readonly upstream: Shifted;
  /** Of the rows so far, with the weights wᵢ: Σ wr, Σ w, Σ wθ, and Σ w² times the variance that each has alone. */
  private score: f64 = 0;
  private weight: f64 = 0;
  private readonly theta: Vector;
  private unshared: f64 = 0;

  constructor(private readonly selection: Selection) {
    // A row that seemed to move k by chance would bring the noise that k and j share within a cell. The threshold
    // 2 log d², over all pairs, leaves none.
    this.upstream = new Shifted(selection.screen, 2 * selection.threshold, true);
    this.theta = newVector(selection.parents.theta.length);
  }

  /**
   * The square of the score's statistic, given the parents `others`. An upstream target could have a faint edge of its
   * own to j, so those rows together get no more weight than k's, and cannot overrule its sign.
   */
  statistic(others: Parents, k: i32): f64 {
    this.score = this.weight = this.unshared = 0;
    this.theta.fill(0);
    let information: f64 = 0;
    for (let at = 0; at < this.upstream.count(k); at++) {
      const i = this.upstream.get(k, at);
      if (!this.selection.isCandidate(i) || others.slotOf(i) >= 0) continue;
      if (!isFinite(others.weigh(i))) continue;
      const pivot = others.pivotIn(i, k);
      this.add(others, pivot / others.variance);
      information += (pivot * pivot) / others.variance;
    }
    const alone = others.weigh(k);
    if (information === 0 || !isFinite(alone)) return alone;
    const pivot = others.pivot;
    this.add(others, max((pivot * pivot) / others.variance, information) / pivot);
    if (this.score * pivot * others.residual <= 0) return 0;
    return (this.score * this.score) / (this.unshared + others.contrastVariance(this.theta.data, -this.weight));
  }

  /** Adds the row that `others` last weighed. */
  private add(others: Parents, weight: f64): void {
    this.score += weight * others.residual;
    this.weight += weight;
    this.unshared += weight * weight * others.ownVariance;
    axpy(this.theta.data, weight, others.theta.data, others.count);
  }
}
