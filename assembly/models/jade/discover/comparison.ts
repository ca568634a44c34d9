// One interval's sum of squares between groups: under the true groups, and under each draw from the null.
//
// A relabelling mixes the groups, so where one is noisier, as tumours are, the quiet samples take the weight and the
// null is too narrow. A draw therefore cuts each group into halves A and B, of weights a and b, and lets
//
//     (mean of A − mean of B) √(ab) / (a + b)
//
// stand for the group's mean. That has the mean's variance, 1/(a + b), comes from the same samples, and holds none of
// a true difference. For like groups of even size it is a balanced relabelling. Where some group has data from one
// sample alone there are no halves, and the draw is a relabelling.
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { Anova, Labellings } from "./anova";
import { lengthAt } from "./lengths";
import { Noise } from "./noise";
import { Window } from "./window";

export class Comparison {
  readonly anova: Anova;
  /** Whether every group has data from two samples in the interval. */
  hasHalves: bool = false;
  /** For each group, half of its samples that have data in the interval, rounded down. */
  private readonly halfSizes: Indices;
  /** As of the last draw: each group's stand-in for its mean, a and b; and the stand-ins' weighted mean. */
  private readonly standIns: Vector;
  private readonly firstWeights: Vector;
  private readonly secondWeights: Vector;
  private centre: f64 = 0;

  /** Each of `halvings` keeps the true groups, and orders their samples. The first half in that order is A. */
  constructor(
    private readonly window: Window,
    private readonly noise: Noise,
    private readonly halvings: Labellings,
  ) {
    this.anova = new Anova(noise.labellings);
    this.halfSizes = newIndices(halvings.groups);
    this.standIns = newVector(halvings.groups);
    this.firstWeights = newVector(halvings.groups);
    this.secondWeights = newVector(halvings.groups);
  }

  load(first: i32, scale: i32): void {
    const halvings = this.halvings;
    this.anova.loadInterval(this.window, first, first + lengthAt(scale), this.noise.shared.row(scale));
    this.hasHalves = true;
    for (let g = 0, place = 0; g < halvings.groups; g++) {
      let present = 0;
      for (; place < halvings.starts[g + 1]; place++) present += i32(this.anova.weights[halvings.members[place]] > 0);
      this.halfSizes[g] = present >> 1;
      if (present < 2) this.hasHalves = false;
    }
  }

  /** Draw 0 is the truth. */
  between(draw: i32): f64 {
    if (draw === 0 || !this.hasHalves) return this.anova.between(draw);
    let total: f64 = 0;
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let g = 0; g < this.halvings.groups; g++) {
      this.halve(draw, g);
      const weight = this.firstWeights[g] + this.secondWeights[g];
      total += weight;
      sum += weight * this.standIns[g];
      squares += weight * this.standIns[g] * this.standIns[g];
    }
    this.centre = sum / total;
    return squares - sum * this.centre;
  }

  private halve(draw: i32, g: i32): void {
    const members = this.halvings.members;
    const values = this.anova.values;
    const weights = this.anova.weights;
    const offset = draw * this.halvings.samples;
    let place = offset + this.halvings.starts[g];
    let a: f64 = 0;
    let b: f64 = 0;
    let sumA: f64 = 0;
    let sumB: f64 = 0;
    for (let left = this.halfSizes[g]; left > 0; place++) {
      const k = members[place];
      left -= i32(weights[k] > 0);
      a += weights[k];
      sumA += weights[k] * values[k];
    }
    for (const end = offset + this.halvings.starts[g + 1]; place < end; place++) {
      const k = members[place];
      b += weights[k];
      sumB += weights[k] * values[k];
    }
    this.firstWeights[g] = a;
    this.secondWeights[g] = b;
    this.standIns[g] = (sumA * b - sumB * a) / (sqrt(a * b) * (a + b));
  }

  /** The part of each sample's value that a draw explains. Its weighted sum of squares is `between`. */
  explain(draw: i32, pattern: Vector): void {
    const anova = this.anova;
    const halved = draw > 0 && this.hasHalves;
    const labellings = halved ? this.halvings : anova.labellings;
    this.between(draw);
    for (let g = 0, place = 0; g < labellings.groups; g++) {
      const ratio = sqrt(this.secondWeights[g] / this.firstWeights[g]);
      for (let left = this.halfSizes[g]; place < labellings.starts[g + 1]; place++) {
        const k = labellings.members[draw * labellings.samples + place];
        if (halved) pattern[k] = (this.standIns[g] - this.centre) * (left > 0 ? ratio : -1 / ratio);
        else pattern[k] = anova.groupMeans[g] - anova.mean;
        left -= i32(anova.weights[k] > 0);
      }
    }
  }
}
