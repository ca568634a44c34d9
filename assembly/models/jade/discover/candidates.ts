// One labelling's candidates in a window: the best interval, then the best that overlaps none so far, and so on.
import { ascendingOrder } from "../../../linalg/sort";
import { Indices, newIndices, newSpan, scratchVector } from "../../../memory/vector";
import { Anova } from "./anova";
import { Ends } from "./ends";
import { lengthAt } from "./lengths";
import { Scan } from "./scan";

export class Candidates {
  /** The present candidate's score, and its region. */
  score: f64 = 0;
  readonly ends: Ends;
  /** The intervals that have a score, from the lowest up. Those from `left` on are done with. */
  private readonly queue: Indices;
  private left: i32;
  private readonly labels: Indices;
  private readonly anova: Anova;

  constructor(
    readonly scan: Scan,
    readonly labelling: i32,
  ) {
    const intervals = newSpan<i32>(scan.scores.rows, false);
    const scores = scratchVector(scan.scores.rows);
    let count = 0;
    for (let interval = 0; interval < intervals.length; interval++) {
      intervals[count] = interval;
      scores[count] = scan.scores.get(interval, labelling);
      count += i32(scores[count] > 0);
    }
    const queue = ascendingOrder(scores, count);
    for (let k = 0; k < count; k++) queue[k] = intervals[queue[k]];
    this.queue = queue;
    this.left = count;
    this.ends = new Ends(scan.window, newIndices(scan.window.sites));
    this.labels = scan.noise.labellings.labels(labelling);
    this.anova = new Anova(scan.noise.labellings);
  }

  /** Moves to the next candidate, if there is one. */
  next(): bool {
    while (this.left > 0) if (this.accept(this.queue[--this.left])) return true;
    return false;
  }

  private accept(interval: i32): bool {
    const scan = this.scan;
    const anova = this.anova;
    const ends = this.ends;
    const scale = scan.scales[interval];
    const first = scan.firsts[interval];
    const end = first + lengthAt(scale);
    for (let i = first; i < end; i++) if (ends.taken[i]) return false;

    anova.loadInterval(scan.window, first, end, scan.noise.shared.row(scale));
    anova.between(this.labelling);
    for (let k = 0; k < this.labels.length; k++) ends.pattern[k] = anova.groupMeans[this.labels[k]] - anova.mean;
    if (!ends.find(first, end)) return false;
    for (let i = min(first, ends.first); i < max(end, ends.end); i++) ends.taken[i] = 1;
    this.score = scan.scores.get(interval, this.labelling);
    return true;
  }
}
