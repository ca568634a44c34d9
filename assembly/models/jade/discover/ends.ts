// Where a region begins and ends.
//
// An interval gives the pattern cₖ of its groups' means. At a site, with weights w and centred deviations x, the
// pattern at height β raises the log-likelihood by βa − β²b/2, where a = Σ wcx and b = Σ w(c − c̄)². The region is
// the run of sites with the largest total gain, at the height Σa/Σb that fits it best.
import { Indices, newVector, Vector } from "../../../memory/vector";
import { Window } from "./window";

/** What two more ends cost: Schwarz's penalty, log n, for the 8192 sites of the longest window. */
const BREAK: f64 = 9;
/** The most that one site gains or loses, so that it takes more than four to break a region or to jump a gap. */
const INFLUENCE = BREAK / 4;
/** Fewer sites that differ are more often a variant in the sequence than a region. */
const FEWEST_SITES = 3;
const ROUNDS = 3;

export class Ends {
  /** c */
  readonly pattern: Vector;
  /** The region has the sites from `first` up to `end`. */
  first: i32 = 0;
  end: i32 = 0;
  private height: f64 = 0;
  /** a and b at the site last measured. */
  private evidence: f64 = 0;
  private information: f64 = 0;

  /** A region never takes a site that is `taken`. */
  constructor(
    readonly window: Window,
    readonly taken: Indices,
  ) {
    this.pattern = newVector(window.samples);
  }

  /** Finds the region of an interval. False if the interval is not one region, so that a shorter one must serve. */
  find(first: i32, end: i32): bool {
    this.first = first;
    this.end = end;
    this.fitHeight();
    if (!(this.height > 0) || this.hasHole()) return false;
    for (let round = 0; round < ROUNDS; round++) {
      this.trim(first, end);
      if (this.end - this.first < FEWEST_SITES) return false;
      this.first = this.reach(this.first, -1);
      this.end = this.reach(this.end - 1, 1) + 1;
      this.fitHeight();
    }
    return true;
  }

  private measure(i: i32): void {
    const window = this.window;
    let total: f64 = 0;
    let sum: f64 = 0;
    let squares: f64 = 0;
    let evidence: f64 = 0;
    for (let k = 0; k < window.samples; k++) {
      const weight = window.weights.get(i, k);
      const weighted = weight * this.pattern[k];
      total += weight;
      sum += weighted;
      squares += weighted * this.pattern[k];
      evidence += weighted * window.deviations.get(i, k);
    }
    this.evidence = evidence;
    this.information = total > 0 ? squares - (sum * sum) / total : 0;
  }

  private gain(i: i32): f64 {
    this.measure(i);
    // A site at which all samples agree says nothing of the height, but a region should not run on through many.
    if (this.window.spreads[i] === 0) return -INFLUENCE / 2;
    const gain = this.height * (this.evidence - (this.height * this.information) / 2);
    return max(-INFLUENCE, min(gain, INFLUENCE));
  }

  private fitHeight(): void {
    let evidence: f64 = 0;
    let information: f64 = 0;
    for (let i = this.first; i < this.end; i++) {
      this.measure(i);
      evidence += this.evidence;
      information += this.information;
    }
    this.height = evidence / information;
  }

  /** Whether some run of the sites loses more than a break costs. */
  private hasHole(): bool {
    let loss: f64 = 0;
    for (let i = this.first; i < this.end && loss <= BREAK; i++) loss = max(loss - this.gain(i), 0);
    return loss > BREAK;
  }

  /** Takes the best run among the sites from `first` up to `end`, by Kadane's method. */
  private trim(first: i32, end: i32): void {
    let best: f64 = 0;
    let total: f64 = 0;
    this.end = this.first;
    for (let i = first, from = first; i < end; i++) {
      total += this.gain(i);
      if (total <= 0) {
        total = 0;
        from = i + 1;
      } else if (total > best) {
        best = total;
        this.first = from;
        this.end = i + 1;
      }
    }
  }

  /** The best last site, going on from `site` by `step`, before a hole. */
  private reach(site: i32, step: i32): i32 {
    let loss: f64 = 0;
    for (let i = site + step; i >= 0 && i < this.window.sites && !this.taken[i] && loss <= BREAK; i += step) {
      loss -= this.gain(i);
      if (loss >= 0) continue;
      loss = 0;
      site = i;
    }
    return site;
  }
}
