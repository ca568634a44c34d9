import { ascendingOrder, keepLargest } from "../../linalg/sort";
import { entry, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Indices, scratchVector } from "../../memory/vector";
import { PieProblem } from "./problem";
import { Scan } from "./scan";
import { Terms } from "./terms";

/** Pairs whose correlation passes this share of λ are likely to enter, here or at the next λ of a path. */
const NEAR = 0.92;
/** The pairs that may enter at once, beside one for each term already there. */
const NEWCOMERS = 48;

/** Finds the largest correlation, and the pairs that come nearest to it. */
export class LeaderScan extends Scan {
  /** max|G|, if that is above λ. */
  largest: f64 = 0;
  /** What a correlation must pass to be kept. It rises when there are too many. */
  cutoff: f64;
  /** With |G| as their coefficients. There is room for twice as many as are wanted. */
  private readonly leaders: Terms;
  private readonly wanted: i32;

  /** `terms` are all nonzero. */
  constructor(
    problem: PieProblem,
    private readonly terms: Terms,
  ) {
    super(problem, terms, NEAR * problem.lambda);
    const wanted = 2 * terms.count + NEWCOMERS;
    this.cutoff = NEAR * problem.lambda;
    this.leaders = Terms.withRoom(2 * wanted);
    this.wanted = wanted;
  }

  protected visit(j: i32, partners: Indices, correlations: usize, count: i32): void {
    const largest = maxAbs(correlations, count);
    this.largest = max(this.largest, largest);
    for (let k = 0; k < count && largest > this.cutoff; k++) {
      const size = abs(entry(correlations, k));
      if (!(size > this.cutoff)) continue;
      this.leaders.push(min(j, partners[k]), max(j, partners[k]), size);
      if (this.leaders.count === 2 * this.wanted) this.thin();
    }
  }

  private thin(): void {
    if (this.leaders.count > this.wanted) this.cutoff = keepLargest(this.leaders.table, 2, this.wanted);
  }

  /** Writes the terms and the leaders, each pair once and in dictionary order. `out` needs `capacityAfter(terms)`. */
  writeWorkingSet(out: Terms): void {
    this.finish();
    this.thin();
    const own = this.terms.count;
    const start = mark();
    const keys = scratchVector(own + this.leaders.count);
    for (let k = 0; k < keys.length; k++) {
      const source = k < own ? this.terms : this.leaders;
      const a = k < own ? k : k - own;
      keys[k] = f64(source.first(a)) * this.problem.p + source.second(a);
    }
    const order = ascendingOrder(keys, keys.length);
    for (let place = 0; place < keys.length; place++) {
      const k = order[place];
      if (place > 0 && keys[k] === keys[order[place - 1]]) continue;
      if (k < own) out.push(this.terms.first(k), this.terms.second(k), this.terms.coefficient(k));
      else out.push(this.leaders.first(k - own), this.leaders.second(k - own), 0);
    }
    release(start);
  }
}

/** The most pairs in the working set that follows `terms`. */
export function capacityAfter(terms: Terms): i32 {
  return 3 * terms.count + NEWCOMERS;
}
