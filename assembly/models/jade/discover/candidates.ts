// One draw's candidates in a window: the best interval, then the best that overlaps none so far, and so on.
import { ascendingOrder } from "../../../linalg/sort";
import { Indices, newIndices, newSpan, scratchVector } from "../../../memory/vector";
import { Ends } from "./ends";
import { lengthAt } from "./lengths";
import { Scan } from "./scan";

export class Candidates {
  /** The present candidate's score, and its region. */
  score: f64 = 0;
  readonly ends: Ends;
  /** Whether its draw was a relabelling. */
  relabelled: bool = false;
  /** The intervals that have a score, from the lowest up. Those from `left` on are done with. */
  private readonly queue: Indices;
  private left: i32;

  constructor(
    readonly scan: Scan,
    readonly draw: i32,
  ) {
    const intervals = newSpan<i32>(scan.scores.rows, false);
    const scores = scratchVector(scan.scores.rows);
    let count = 0;
    for (let interval = 0; interval < intervals.length; interval++) {
      intervals[count] = interval;
      scores[count] = scan.scores.get(interval, draw);
      count += i32(scores[count] > 0);
    }
    const queue = ascendingOrder(scores, count);
    for (let k = 0; k < count; k++) queue[k] = intervals[queue[k]];
    this.queue = queue;
    this.left = count;
    this.ends = new Ends(scan.window, newIndices(scan.window.sites));
  }

  /** Moves to the next candidate, if there is one. */
  next(): bool {
    while (this.left > 0) if (this.accept(this.queue[--this.left])) return true;
    return false;
  }

  private accept(interval: i32): bool {
    const scan = this.scan;
    const ends = this.ends;
    const scale = scan.scales[interval];
    const first = scan.firsts[interval];
    const end = first + lengthAt(scale);
    for (let i = first; i < end; i++) if (ends.taken[i]) return false;

    scan.comparison.load(first, scale);
    scan.comparison.explain(this.draw, ends.pattern);
    if (!ends.find(first, end)) return false;
    for (let i = min(first, ends.first); i < max(end, ends.end); i++) ends.taken[i] = 1;
    this.relabelled = !scan.comparison.hasHalves;
    this.score = scan.scores.get(interval, this.draw);
    return true;
  }
}
