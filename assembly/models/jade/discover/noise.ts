// How samples of one group differ, learnt once from a pilot of the windows.
//
// A sample's deviation at a site has its sampling variance plus its dispersion. Its mean over L sites has the variance
// that follows from those, plus a shared part, because a sample's neighbouring sites stray together. That part is
// estimated for each length, so no form of correlation is assumed.
import { mark, release } from "../../../memory/arena";
import { Matrix, newMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, sequence, Vector } from "../../../memory/vector";
import { Labellings } from "./anova";
import { Components } from "./components";
import { LENGTHS, lengthAt } from "./lengths";
import { Window } from "./window";

/** A length with fewer degrees of freedom keeps the estimates of the last. A variance on 30 is good to a quarter. */
const FEWEST_DF = 30;
/** A median estimates a variance with this efficiency. */
const MEDIAN_EFFICIENCY = 0.37;
/** With no replicates and fewer sites, one true region could pass for the noise. This is eight of the longest. */
const FEWEST_UNREPLICATED = 2048;
/** The least dispersion, as a share of the data's own variance. It keeps the weights of noiseless data finite. */
const LEAST_DISPERSION = 1e-10;
/** Stands for infinite degrees of freedom, where the spread of the variances cannot be estimated. */
const NO_SPREAD = 1e9;

export class Noise {
  /** For each sample. */
  readonly dispersions: Vector;
  /** Lengths × samples. */
  readonly shared: Matrix;
  /** For each length, the degrees of freedom with which intervals' variances spread about those above. */
  private readonly spreadDf: Vector = newVector(LENGTHS).fill(NO_SPREAD);
  /** For each length, those behind the estimates. */
  private readonly fittedDf: Vector = newVector(LENGTHS);

  constructor(readonly labellings: Labellings) {
    this.dispersions = newVector(labellings.samples);
    this.shared = newMatrix(LENGTHS, labellings.samples);
  }

  /**
   * The d₀ of the prior for an interval's variance. Under the true groups the error of the estimates adds to the
   * spread. A null draw's differences lie among the residuals that the estimates were fitted to, and so escape it.
   */
  priorDf(scale: i32, draw: i32): f64 {
    return 1 / (1 / this.spreadDf[scale] + (draw === 0 ? 1 / this.fittedDf[scale] : 0));
  }

  /** The prior's E₀, at which the spread has a mean of 1. */
  priorSquares(scale: i32, draw: i32): f64 {
    return this.priorDf(scale, draw) * (1 - 2 / this.spreadDf[scale]);
  }

  /** Window w of the pilot has the sites from starts[w] up to starts[w + 1]. False if `shared` had to stay zero. */
  learn(pilot: Window, starts: Indices): bool {
    const start = mark();
    this.fittedDf.fill(this.fitDispersions(pilot, starts));
    pilot.weigh(this.dispersions);
    let hasShared = false;
    for (let scale = 0; scale < LENGTHS; scale++) {
      release(start);
      if (this.fitShared(pilot, starts, scale)) hasShared = true;
    }
    return hasShared;
  }

  /** A true difference cancels between neighbouring sites, so their differences need no groups. Returns their df. */
  private fitDispersions(pilot: Window, starts: Indices): f64 {
    const samples = pilot.samples;
    const everyone = newIndices(2);
    everyone[1] = samples;
    const fit = new Components(new Labellings(sequence(samples), everyone), pilot.sites / 2);
    let squares: f64 = 0;
    for (let w = 1; w < starts.length; w++) {
      for (let i = starts[w - 1], last = -1; i < starts[w]; i++) {
        if (pilot.spreads[i] === 0) continue;
        for (let k = 0; k < samples; k++) {
          const deviation = pilot.deviations.get(i, k);
          if (pilot.sampling.get(i, k) < Infinity) squares += deviation * deviation;
          if (last < 0) continue;
          fit.values.set(fit.rows, k, (deviation - pilot.deviations.get(last, k)) * Math.SQRT1_2);
          fit.known.set(fit.rows, k, (pilot.sampling.get(i, k) + pilot.sampling.get(last, k)) / 2);
        }
        fit.rows += i32(last >= 0);
        last = last < 0 ? i : -1;
      }
    }
    const variance = squares > 0 ? squares / pilot.levels.size : 1;
    fit.theta.fill(variance);
    const df = fit.fitWithinGroups(LEAST_DISPERSION * variance);
    this.dispersions.copyFrom(fit.theta);
    return max(df, 1);
  }

  private fitShared(pilot: Window, starts: Indices, scale: i32): bool {
    const labellings = this.labellings;
    const fit = tile(pilot, starts, lengthAt(scale), labellings);
    const replicated = labellings.samples > labellings.groups;
    const df = replicated ? fit.fitWithinGroups(0) : MEDIAN_EFFICIENCY * fit.rows * (labellings.groups - 1);
    const enough = replicated
      ? df >= (scale > 0 ? FEWEST_DF : 1)
      : df >= FEWEST_DF && pilot.sites >= FEWEST_UNREPLICATED;
    if (!enough) return false;
    if (!replicated) fit.fitBetweenGroups();
    const spreadDf = replicated ? fit.fitPriorDf() : NO_SPREAD;
    for (let longer = scale; longer < LENGTHS; longer++) {
      for (let k = 0; k < pilot.samples; k++) this.shared.set(longer, k, fit.theta[k]);
      this.spreadDf[longer] = spreadDf;
      this.fittedDf[longer] = df;
    }
    return true;
  }
}

/** The samples' means over intervals of one length that do not overlap. */
function tile(pilot: Window, starts: Indices, length: i32, labellings: Labellings): Components {
  const fit = new Components(labellings, pilot.sites / length);
  for (let w = 1; w < starts.length; w++) {
    for (let first = starts[w - 1], end = first + length; end <= starts[w]; first = end, end += length) {
      for (let k = 0; k < pilot.samples; k++) {
        const total = pilot.totals.get(end, k) - pilot.totals.get(first, k);
        fit.values.set(fit.rows, k, total > 0 ? (pilot.sums.get(end, k) - pilot.sums.get(first, k)) / total : 0);
        fit.known.set(fit.rows, k, 1 / total);
      }
      fit.rows++;
    }
  }
  return fit;
}
