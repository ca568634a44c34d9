// The score of every interval of a window, under the true groups and under every draw from the null.
//
// With B the sum of squares between K groups, E that within them on d degrees of freedom, and E₀ and d₀ the prior's,
// the moderated F is (B/(K − 1)) / ((E₀ + E)/(d₀ + d)). Bartlett's transformation of it,
// (d₀ + d + (K − 3)/2) log(1 + B/(E₀ + E)), is close to χ² on K − 1 degrees of freedom whatever d is.
import { Matrix, newMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { Labellings } from "./anova";
import { Comparison } from "./comparison";
import { bonusAt, intervalsAt, LENGTHS, lengthAt, strideAt } from "./lengths";
import { Noise } from "./noise";
import { Window } from "./window";

export class Scan {
  /** Each interval's first site, and the index of its length. */
  readonly firsts: Indices;
  readonly scales: Indices;
  /** Intervals × draws. It is 0 where the χ² is under `least`. */
  readonly scores: Matrix;
  readonly comparison: Comparison;
  /** For each draw at the present length: d₀ + (K − 3)/2, and E₀. */
  private readonly factors: Vector;
  private readonly priors: Vector;

  constructor(
    readonly window: Window,
    readonly noise: Noise,
    halvings: Labellings,
    readonly least: f64,
  ) {
    let count = 0;
    for (let scale = 0; scale < LENGTHS; scale++) count += intervalsAt(scale, window.sites);
    this.firsts = newIndices(count);
    this.scales = newIndices(count);
    this.scores = newMatrix(count, noise.labellings.count);
    this.comparison = new Comparison(window, noise, halvings);
    this.factors = newVector(noise.labellings.count);
    this.priors = newVector(noise.labellings.count);
    for (let scale = 0, interval = 0; scale < LENGTHS; scale++) {
      const bonus = bonusAt(scale);
      for (let draw = 0; draw < this.scores.cols; draw++) {
        this.factors[draw] = noise.priorDf(scale, draw) + f64(noise.labellings.groups - 3) / 2;
        this.priors[draw] = noise.priorSquares(scale, draw);
      }
      for (let k = 0, intervals = intervalsAt(scale, window.sites); k < intervals; k++, interval++) {
        this.firsts[interval] = min(k * strideAt(scale), window.sites - lengthAt(scale));
        this.scales[interval] = scale;
        this.score(interval, bonus);
      }
    }
  }

  private score(interval: i32, bonus: f64): void {
    const comparison = this.comparison;
    const anova = comparison.anova;
    comparison.load(this.firsts[interval], this.scales[interval]);
    for (let draw = 0; draw < this.scores.cols; draw++) {
      const factor = this.factors[draw] + anova.df;
      const prior = this.priors[draw];
      // B ≤ B + E rules out many intervals without their groups, and log(1 + x) ≤ x most others without a logarithm.
      if (!(factor * anova.squares >= this.least * prior)) continue;
      const between = comparison.between(draw);
      const within = prior + max(anova.squares - between, 0);
      if (!(factor * between >= this.least * within)) continue;
      const chiSquare = factor * Math.log1p(between / within);
      if (chiSquare >= this.least) this.scores.set(interval, draw, chiSquare + bonus);
    }
  }
}
