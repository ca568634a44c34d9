// Consecutive sites, with each site's pooled level taken out. Nothing here depends on the samples' groups.
//
// With c of r reads methylated in a sample, and the share p of all R reads at the site, the sample's deviation is
// (c/r − p)/s, where s² = p(1 − p)R/(R − 1). Sampling alone gives it a variance of about 1/r at any level. A
// continuous value has s = 1 and no sampling variance. A site at which all samples agree has s = 0 and no weight.
import { Matrix, newMatrix, scratchMatrix } from "../../../memory/matrix";
import { scratchVector, Vector } from "../../../memory/vector";

export class Window {
  readonly sites: i32;
  readonly samples: i32;
  /** c/r, or the continuous value. */
  readonly levels: Matrix;
  /** The sampling variance of each deviation, which is infinite where the sample is missing. */
  readonly sampling: Matrix;
  /** s */
  readonly spreads: Vector;
  readonly deviations: Matrix;
  readonly weights: Matrix;
  /** Row i holds each sample's sums over the sites before i: of its weights, and of its weighted deviations. */
  readonly totals: Matrix;
  readonly sums: Matrix;

  constructor(values: Matrix, reads: Matrix | null) {
    const sites = values.rows;
    const samples = values.cols;
    this.sites = sites;
    this.samples = samples;
    this.levels = scratchMatrix(sites, samples);
    this.sampling = scratchMatrix(sites, samples);
    this.spreads = scratchVector(sites);
    this.deviations = scratchMatrix(sites, samples);
    this.weights = scratchMatrix(sites, samples);
    this.totals = newMatrix(sites + 1, samples);
    this.sums = newMatrix(sites + 1, samples);
    for (let i = 0; i < sites; i++) this.standardize(values, reads, i);
  }

  private standardize(values: Matrix, reads: Matrix | null, i: i32): void {
    let total: f64 = 0;
    let size: f64 = 0;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let k = 0; k < this.samples; k++) {
      const value = values.get(i, k);
      const depth = reads ? reads.get(i, k) : 1;
      const present = depth > 0 && !isNaN(value);
      const level = present ? value / depth : 0;
      this.levels.set(i, k, level);
      this.sampling.set(i, k, present ? (reads ? 1 / depth : 0) : Infinity);
      if (!present) continue;
      total += value;
      size += depth;
      if (level < lowest) lowest = level;
      if (level > highest) highest = level;
    }
    const pooled = total / size;
    let spread: f64 = highest > lowest ? 1 : 0;
    if (reads) spread = size > 1 ? sqrt((pooled * (1 - pooled) * size) / (size - 1)) : 0;
    this.spreads[i] = spread;
    const inverse = spread > 0 ? 1 / spread : 0;
    for (let k = 0; k < this.samples; k++) this.deviations.set(i, k, (this.levels.get(i, k) - pooled) * inverse);
  }

  /** The inverse variance of a deviation, given the sample's variance from site to site beyond sampling. */
  precision(i: i32, k: i32, dispersions: Vector): f64 {
    return 1 / (this.sampling.get(i, k) + dispersions[k]);
  }

  /** Sets the weights, centres each site's deviations by them, and forms the running sums. */
  weigh(dispersions: Vector): void {
    for (let i = 0; i < this.sites; i++) this.weighSite(i, dispersions);
  }

  private weighSite(i: i32, dispersions: Vector): void {
    const varies = this.spreads[i] > 0;
    let total: f64 = 0;
    let sum: f64 = 0;
    for (let k = 0; k < this.samples; k++) {
      const weight = varies ? this.precision(i, k, dispersions) : 0;
      this.weights.set(i, k, weight);
      total += weight;
      sum += weight * this.deviations.get(i, k);
    }
    const centre = varies ? sum / total : 0;
    for (let k = 0; k < this.samples; k++) {
      const weight = this.weights.get(i, k);
      this.deviations.add(i, k, -centre);
      this.totals.set(i + 1, k, this.totals.get(i, k) + weight);
      this.sums.set(i + 1, k, this.sums.get(i, k) + weight * this.deviations.get(i, k));
    }
  }
}
