// Chooses each gene's likely parents, by forward and backward steps.
import { ascendingOrder } from "../../../linalg/sort";
import { mark, release } from "../../../memory/arena";
import { scratchMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector } from "../../../memory/vector";
import { Parents } from "./parents";
import { Screen } from "./screen";

/** The F statistic below which an instrument is weak (Staiger and Stock 1997). */
const WEAK = 10;
/** These bound the work. A parent that is left out is still tested, given those that are in. */
const MOST_PARENTS = 32;
const MOST_SWEEPS = 8;

export class Selection {
  /** 1 for each gene that its targeting moved. Only those can be parents. */
  readonly instruments: Indices;
  /** What a squared statistic must pass to nominate: 2 log d (Foster and George 1994). */
  readonly threshold: f64;
  readonly parents: Parents;
  private readonly trial: Parents;

  constructor(readonly screen: Screen) {
    const d = screen.d;
    const deviations = scratchMatrix(d + 1, d);
    for (let i = 0; i <= d; i++) for (let j = 0; j < d; j++) deviations.set(i, j, sqrt(screen.uncertainty(i, j)));
    const instruments = newIndices(d);
    for (let k = 0; k < d; k++) instruments[k] = i32(screen.df[k] > 0 && screen.strength(k, k) > WEAK);
    this.instruments = instruments;
    this.threshold = 2 * Math.log(d);
    const parents = new Parents(screen, deviations, MOST_PARENTS + 1);
    this.parents = parents;
    this.trial = parents.another();
  }

  /** Whether k may act on the present gene. */
  isCandidate(k: i32): bool {
    return k !== this.parents.gene && this.instruments[k] === 1;
  }

  /** The parents other than k. They last until the next call. */
  without(k: i32): Parents {
    return this.parents.slotOf(k) < 0 ? this.parents : this.trial.copyWithout(this.parents, k);
  }

  select(gene: i32): void {
    this.parents.reset(gene);
    for (let sweep = 0; sweep < MOST_SWEEPS && this.grow(); sweep++) this.prune();
  }

  /** Adds outsiders, strongest first, that still pass in their turn. False if there are none. */
  private grow(): bool {
    const parents = this.parents;
    const before = parents.count;
    const start = mark();
    const passing = newIndices(this.screen.d);
    const keys = newVector(this.screen.d);
    let count = 0;
    for (let k = 0; k < this.screen.d; k++) {
      if (!this.isCandidate(k) || parents.slotOf(k) >= 0) continue;
      keys[count] = -parents.weigh(k);
      if (-keys[count] > this.threshold) passing[count++] = k;
    }
    const order = ascendingOrder(keys, count);
    for (let rank = 0; rank < count && parents.count < MOST_PARENTS; rank++) {
      const k = passing[order[rank]];
      if (parents.weigh(k) > this.threshold && parents.separates(k)) parents.add(k);
    }
    release(start);
    return parents.count > before;
  }

  private prune(): void {
    for (let slot = this.parents.count - 1; slot >= 0; slot--) {
      const k = this.parents.members[slot];
      if (this.without(k).weigh(k) <= this.threshold) this.parents.drop(slot);
    }
  }
}
