// What the tests know of a screen: the shift Mᵢⱼ of gene j in the cells that target gene i, and its noise.
// Row d is the controls, whose shifts are zero, and whose noise every other row shares.
import { Matrix, newMatrix } from "../../../memory/matrix";
import { newVector, Vector } from "../../../memory/vector";

/**
 * The share of a test's variance that is taken from the target's own cells, the rest being modelled from all the cells.
 * If a mean has the skewness γ, its test statistic has γ under a known variance and −2γ under the sample's own
 * (Hall 1992), so this mixture has none. It also keeps one wild cell from scoring above √3.
 */
export const OWN_SHARE: f64 = 1.0 / 3.0;

export class Screen {
  readonly shifts: Matrix;
  /** The variance of a shift by its own cells. */
  readonly observed: Matrix;
  /** Its modelled variance, if the true shift is m, is counting · e⁻ᵐ + steady. The first is zero but for counts. */
  readonly counting: Matrix;
  readonly steady: Matrix;
  /** Of the genes' noise, within a cell. */
  readonly correlations: Matrix;
  /** For each row, the noise in what it is measured from that other rows do not share, as a multiple of its own. */
  readonly unshared: Vector;
  /** The degrees of freedom of each row's variances; 0 for a row that cannot be used. */
  readonly df: Vector;

  constructor(
    readonly d: i32,
    /** The shifts are logarithms of means. */
    readonly logarithmic: bool,
  ) {
    this.shifts = newMatrix(d + 1, d);
    this.observed = newMatrix(d + 1, d);
    this.counting = newMatrix(d + 1, d);
    this.steady = newMatrix(d + 1, d);
    this.correlations = newMatrix(d, d);
    this.unshared = newVector(d + 1);
    this.df = newVector(d + 1);
  }

  modelled(i: i32, j: i32, truth: f64): f64 {
    return (
      this.steady.get(i, j) + (this.logarithmic ? this.counting.get(i, j) * (truth === 0 ? 1 : Math.exp(-truth)) : 0)
    );
  }

  /**
   * The variance by which to test that Mᵢⱼ has the value `truth`, apart from the noise that all rows share. For a logarithm, it is
   * such that the statistic is that of the mean itself, e^(M − truth) − 1, whose skewness OWN_SHARE removes.
   */
  variance(i: i32, j: i32, truth: f64): f64 {
    const miss = this.shifts.get(i, j) - truth;
    const modelled = (1 - OWN_SHARE) * this.modelled(i, j, truth);
    const observed = OWN_SHARE * this.observed.get(i, j);
    const reference = this.unshared[i] * this.modelled(i, j, 0);
    if (!this.logarithmic || miss === 0) return modelled + observed + reference;
    const excess = Math.expm1(miss);
    return (modelled + observed * (1 + excess) * (1 + excess)) * (miss / excess) * (miss / excess) + reference;
  }

  /** The variance of Mᵢⱼ as an estimate. In the target itself, cells that escape make it larger than any model's. */
  uncertainty(i: i32, j: i32): f64 {
    const variance = this.variance(i, j, this.shifts.get(i, j));
    return i === j ? max(variance, this.observed.get(i, j)) : variance;
  }

  /** The square of the statistic for Mᵢⱼ = 0. */
  strength(i: i32, j: i32): f64 {
    const shift = this.shifts.get(i, j);
    return (shift * shift) / (this.variance(i, j, 0) + this.uncertainty(this.d, j));
  }
}
