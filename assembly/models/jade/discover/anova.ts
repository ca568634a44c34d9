// A weighted one-way analysis of variance, with one value for each sample.

import { entry } from "../../../linalg/vector";
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { Window } from "./window";

/** Assignments of the samples to groups of fixed sizes. The first is the true one. */
export class Labellings {
  readonly groups: i32;
  readonly samples: i32;
  readonly count: i32;

  /** Each labelling lists the samples group by group, and group g takes the places from starts[g] to starts[g + 1]. */
  constructor(
    readonly members: Indices,
    readonly starts: Indices,
  ) {
    const samples = starts[starts.length - 1];
    this.groups = starts.length - 1;
    this.samples = samples;
    this.count = members.length / samples;
  }

  /** The true group of each sample. */
  labels(): Indices {
    const labels = newIndices(this.samples);
    for (let g = 0; g < this.groups; g++) {
      for (let k = this.starts[g]; k < this.starts[g + 1]; k++) labels[this.members[k]] = g;
    }
    return labels;
  }
}

export class Anova {
  /** Each sample's value and its inverse variance. A missing one has 0 for both. */
  readonly values: Vector;
  readonly weights: Vector;
  /** The same for the groups, as of the last `between`. */
  readonly groupMeans: Vector;
  readonly groupWeights: Vector;
  /** The weighted mean of the values, and their sum of squares about it. */
  mean: f64 = 0;
  squares: f64 = 0;
  /** The degrees of freedom within groups, if every group is present. */
  df: f64 = 0;

  constructor(readonly labellings: Labellings) {
    this.values = newVector(labellings.samples);
    this.weights = newVector(labellings.samples);
    this.groupMeans = newVector(labellings.groups);
    this.groupWeights = newVector(labellings.groups);
  }

  /**
   * Takes each sample's mean deviation over the sites from `first` up to `end`. Its variance is the inverse of its
   * sites' total weight, plus the sample's `shared` variance, which averaging does not remove.
   */
  loadInterval(window: Window, first: i32, end: i32, shared: usize): void {
    for (let k = 0; k < window.samples; k++) {
      const total = window.totals.get(end, k) - window.totals.get(first, k);
      this.values[k] = total > 0 ? (window.sums.get(end, k) - window.sums.get(first, k)) / total : 0;
      this.weights[k] = total / (1 + total * entry(shared, k));
    }
    this.summarize();
  }

  /** To be called once `values` and `weights` are set. */
  summarize(): void {
    const samples = this.labellings.samples;
    let total: f64 = 0;
    let sum: f64 = 0;
    let present = 0;
    for (let k = 0; k < samples; k++) {
      total += this.weights[k];
      sum += this.weights[k] * this.values[k];
      present += i32(this.weights[k] > 0);
    }
    const mean = sum / total;
    let squares: f64 = 0;
    for (let k = 0; k < samples; k++) squares += this.weights[k] * (this.values[k] - mean) * (this.values[k] - mean);
    this.mean = mean;
    this.squares = squares;
    this.df = present - this.labellings.groups;
  }

  /** The sum of squares between the groups. It is NaN if one of them is missing. */
  between(labelling: i32): f64 {
    const labellings = this.labellings;
    const members = labellings.members;
    const values = this.values;
    const weights = this.weights;
    const offset = labelling * labellings.samples;
    let squares: f64 = 0;
    for (let g = 0, place = offset; g < labellings.groups; g++) {
      let total: f64 = 0;
      let sum: f64 = 0;
      for (const end = offset + labellings.starts[g + 1]; place < end; place++) {
        const k = members[place];
        total += weights[k];
        sum += weights[k] * values[k];
      }
      const mean = sum / total;
      this.groupMeans[g] = mean;
      this.groupWeights[g] = total;
      squares += total * (mean - this.mean) * (mean - this.mean);
    }
    return squares;
  }
}
