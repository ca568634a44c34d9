// The search of window after window, which returns the true groups' candidates and tallies the null's.
import { addToNull, newPooledNull } from "../../../infer/pooled-null";
import { chiSquareTail } from "../../../infer/tails";
import { mark, release } from "../../../memory/arena";
import { Matrix, scratchMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { Labellings } from "./anova";
import { Candidates } from "./candidates";
import { estimate } from "./estimates";
import { intervalsAt, LENGTHS, SHORTEST } from "./lengths";
import { Noise } from "./noise";
import { Scan } from "./scan";
import { Window } from "./window";

/** An interval is nominated if its own p-value, with no allowance for the search, is under this. */
const NOMINATION = 0.01;

function nominatingChiSquare(df: f64): f64 {
  let chiSquare = df;
  while (chiSquareTail(chiSquare, df) > NOMINATION) chiSquare *= 1.01;
  return chiSquare;
}

export class Search {
  readonly histogram: Indices = newPooledNull();
  /** The intervals of each length so far. */
  readonly intervals: Indices = newIndices(LENGTHS);
  private readonly least: f64;

  constructor(
    readonly noise: Noise,
    private readonly halvings: Labellings,
  ) {
    this.least = nominatingChiSquare(noise.labellings.groups - 1);
  }

  /** A row for each candidate: its first site, the site after its last, its score, K means and K standard errors. */
  search(window: Window): Matrix {
    const noise = this.noise;
    const groups = noise.labellings.groups;
    window.weigh(noise.dispersions);
    const scan = new Scan(window, noise, this.halvings, this.least);
    for (let scale = 0; scale < LENGTHS; scale++) this.intervals[scale] += intervalsAt(scale, window.sites);

    const table = scratchMatrix(window.sites / SHORTEST, 3 + 2 * groups);
    const claims = newVector(window.sites);
    const candidates = new Candidates(scan, 0);
    const ends = candidates.ends;
    let count = 0;
    for (; candidates.next(); count++) {
      table.set(count, 0, ends.first);
      table.set(count, 1, ends.end);
      table.set(count, 2, candidates.score);
      estimate(window, noise, ends.first, ends.end, Matrix.view(table.at(count, 3), 2, groups, groups));
      for (let i = ends.first; i < ends.end; i++) claims[i] = candidates.score;
    }
    for (let draw = 1; draw < noise.labellings.count; draw++) this.tally(scan, draw, claims);
    return table.block(0, 0, count, table.cols);
  }

  /**
   * A true difference leaks into relabellings, where it would pass for noise. So their candidate is left out if it
   * overlaps a true one of higher score. At any threshold that counts it, that region is already rejected, and a
   * step-down test (Westfall and Young 1993) likewise takes its null from what is not yet rejected.
   */
  private tally(scan: Scan, draw: i32, claims: Vector): void {
    const start = mark();
    const candidates = new Candidates(scan, draw);
    while (candidates.next()) {
      let claimed = false;
      for (let i = candidates.ends.first; candidates.relabelled && i < candidates.ends.end && !claimed; i++)
        claimed = claims[i] > candidates.score;
      if (!claimed) addToNull(this.histogram, candidates.score);
    }
    release(start);
  }
}
