// Variance components, from rows that each hold a value for every sample. Sample k's value has a known variance,
// which is infinite if it is missing, plus an unknown θₖ.
import { logGamma } from "../../../infer/special";
import { chiSquareTail } from "../../../infer/tails";
import { quantile, sorted } from "../../../linalg/sort";
import { Matrix, scratchMatrix } from "../../../memory/matrix";
import { Indices, newVector, Vector } from "../../../memory/vector";
import { Anova, Labellings } from "./anova";

/** Each sweep at least halves the error of a θₖ whose group has three samples or more. */
const SWEEPS = 12;
/** A sample's θ is drawn towards its group's median, as if that rested on this many degrees of freedom. */
const SHRINKAGE_DF = 20;
/** No sample's θ is below this share of the median of all, so that a sample given twice cannot take all the weight. */
const LEAST_SHARE = 0.25;

export class Components {
  readonly values: Matrix;
  readonly known: Matrix;
  readonly theta: Vector;
  rows: i32 = 0;
  private readonly anova: Anova;

  constructor(labellings: Labellings, capacity: i32) {
    this.values = scratchMatrix(capacity, labellings.samples);
    this.known = scratchMatrix(capacity, labellings.samples);
    this.theta = newVector(labellings.samples);
    this.anova = new Anova(labellings);
  }

  /** Analyses a row at the present θ, and returns its sum of squares between groups, or NaN if one is missing. */
  private analyze(row: i32): f64 {
    const anova = this.anova;
    for (let k = 0; k < this.theta.length; k++) {
      anova.values[k] = this.values.get(row, k);
      anova.weights[k] = 1 / (this.known.get(row, k) + this.theta[k]);
    }
    anova.summarize();
    return anova.between(0);
  }

  /**
   * Restricted maximum likelihood, from the present θ. With weight u, residual e and leverage 1 − h, twice the gradient
   * is Σ (u²e² − uh). Twice the information matrix has the row sums Σ u²h at equal weights, and these scale the step.
   * No estimate is below `least`. Returns the degrees of freedom behind the variance of a difference between groups.
   */
  fitWithinGroups(least: f64): f64 {
    const anova = this.anova;
    const theta = this.theta;
    const labels = anova.labellings.labels();
    const gradient = newVector(theta.length);
    const information = newVector(theta.length);
    const df = newVector(theta.length);
    const groupWeights = newVector(anova.labellings.groups);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      gradient.fill(0);
      information.fill(0);
      df.fill(0);
      groupWeights.fill(0);
      let totalDf: f64 = 0;
      for (let row = 0; row < this.rows; row++) {
        if (isNaN(this.analyze(row))) continue;
        totalDf += anova.df;
        for (let k = 0; k < theta.length; k++) {
          const u = anova.weights[k];
          const h = 1 - u / anova.groupWeights[labels[k]];
          const scaled = u * (anova.values[k] - anova.groupMeans[labels[k]]);
          gradient[k] += scaled * scaled - u * h;
          information[k] += u * u * h;
          df[k] += h;
          groupWeights[labels[k]] += u;
        }
      }
      if (totalDf === 0) return 0;
      for (let k = 0; k < theta.length; k++) if (df[k] > 0) theta[k] += gradient[k] / information[k];
      shrink(theta, df, labels, groupWeights.length, least);
    }
    return welchDf(groupWeights, df, labels);
  }

  /**
   * With no replicates: the one θ at which half the rows differ between groups by more than the median of χ².
   * It holds where most rows have no true difference.
   */
  fitBetweenGroups(): void {
    const df = f64(this.anova.labellings.groups - 1);
    let high: f64 = 0;
    for (let row = 0; row < this.rows; row++) {
      for (let k = 0; k < this.theta.length; k++) high = max(high, this.values.get(row, k) * this.values.get(row, k));
    }
    // Bisection to a thousandth of θ, on a log scale that spans nine powers of ten.
    high *= 4 * this.theta.length;
    let low = high * 1e-9;
    while (high > 1.001 * low) {
      const middle = sqrt(low) * sqrt(high);
      this.theta.fill(middle);
      let balance = 0;
      for (let row = 0; row < this.rows; row++) {
        const between = this.analyze(row);
        if (!isNaN(between)) balance += chiSquareTail(between, df) < 0.5 ? 1 : -1;
      }
      if (balance > 0) low = middle;
      else high = middle;
    }
    this.theta.fill(low);
  }

  /**
   * How far rows differ in their variance: the d₀ of a scaled inverse χ² prior of mean 1 (Smyth 2004), by maximum
   * likelihood over 2.5, 3, 4, 6, … 514. A row's sum of squares E on d degrees of freedom has the marginal density
   * Γ((d₀ + d)/2)/Γ(d₀/2) · (d₀ − 2)^(d₀/2) / (d₀ − 2 + E)^((d₀ + d)/2), up to factors that are free of d₀.
   */
  fitPriorDf(): f64 {
    const squares = newVector(this.rows);
    const dfs = newVector(this.rows);
    const rowsByDf = newVector(this.theta.length);
    for (let row = 0; row < this.rows; row++) {
      const between = this.analyze(row);
      if (isNaN(between) || this.anova.df === 0) continue;
      squares[row] = max(this.anova.squares - between, 0);
      dfs[row] = this.anova.df;
      rowsByDf[i32(this.anova.df)] += 1;
    }
    let best: f64 = 0;
    let highest = -Infinity;
    for (let excess = 0.5; excess <= 512; excess *= 2) {
      const prior = excess + 2;
      let likelihood: f64 = 0;
      for (let df = 1; df < rowsByDf.length; df++) {
        likelihood += rowsByDf[df] * (logGamma((prior + df) / 2) - logGamma(prior / 2) - (df * Math.log(excess)) / 2);
      }
      for (let row = 0; row < this.rows; row++)
        likelihood -= ((prior + dfs[row]) / 2) * Math.log1p(squares[row] / excess);
      if (likelihood < highest) continue;
      highest = likelihood;
      best = prior;
    }
    return best;
  }
}

/** The median θ of a group, or of all samples for group −1. Those with no degrees of freedom have no say. */
function medianOf(theta: Vector, df: Vector, labels: Indices, group: i32): f64 {
  const values = newVector(theta.length);
  let count = 0;
  for (let k = 0; k < theta.length; k++)
    if (df[k] > 0 && (group < 0 || labels[k] === group)) values[count++] = theta[k];
  if (count === 0) return medianOf(theta, df, labels, -1);
  return quantile(sorted(values, count), 0.5);
}

function shrink(theta: Vector, df: Vector, labels: Indices, groups: i32, least: f64): void {
  const floor = max(least, LEAST_SHARE * medianOf(theta, df, labels, -1));
  const medians = newVector(groups);
  for (let g = 0; g < groups; g++) medians[g] = medianOf(theta, df, labels, g);
  for (let k = 0; k < theta.length; k++) {
    theta[k] = max((df[k] * theta[k] + SHRINKAGE_DF * medians[labels[k]]) / (df[k] + SHRINKAGE_DF), floor);
  }
}

/** Satterthwaite's degrees of freedom for the sum of the groups' variances. A group of one borrows all the others'. */
function welchDf(groupWeights: Vector, df: Vector, labels: Indices): f64 {
  const groupDf = newVector(groupWeights.length);
  let total: f64 = 0;
  for (let k = 0; k < df.length; k++) {
    groupDf[labels[k]] += df[k];
    total += df[k];
  }
  let variance: f64 = 0;
  let spread: f64 = 0;
  for (let g = 0; g < groupDf.length; g++) {
    const own = groupWeights[0] / groupWeights[g];
    variance += own;
    spread += (own * own) / (groupDf[g] > 0 ? groupDf[g] : total);
  }
  return min((variance * variance) / spread, total);
}
