// Which terms could have the effect of one that is held? Among closely correlated columns the search often takes a
// neighbour of the true term, which then passes every test.
import { mark, release } from "../../memory/arena";
import { newVector, Vector } from "../../memory/vector";
import { Budget } from "./budget";
import { Pool } from "./pool";
import { Regression } from "./regression";

export class Rivals {
  constructor(
    private readonly regression: Regression,
    private readonly budget: Budget,
    private readonly pool: Pool,
  ) {}

  /**
   * For each term of the pool, the odds that the effect in `slot` is its own instead: the ratio of the two fits'
   * likelihoods, times that of the terms' shares. They are 0 unless it is of the same family, and has most of that effect.
   */
  odds(slot: i32): Vector {
    const fit = this.regression.fit;
    const member = fit.members[slot];
    const pool = this.pool.terms;
    const odds = newVector(pool.count);
    const start = mark();
    const heirs = newVector(this.regression.dictionary.columns.rows);
    if (pool.seconds[member] > 0) {
      this.findHeirs(heirs, pool.firsts[member]);
      this.findHeirs(heirs, pool.seconds[member]);
    }
    const squares = this.regression.residualSquares();
    const without = squares + fit.loss(slot);
    this.budget.allot(this.regression.terms, 0);
    this.pool.findLoadings(slot);
    for (let c = 0; c < odds.length; c++) {
      const gain = this.areKin(c, member) ? this.pool.gainInstead(c, slot) : -1;
      const both = squares - max(this.pool.gain(c), 0);
      if (gain < 0 || without - gain - both >= (without - squares) / 2) continue;
      const likelihood = Math.exp(-this.regression.zSquared(max(without - gain, both), squares, 0) / 2);
      const prior = Math.exp(
        (this.budget.cost(pool.firsts[member], pool.seconds[member]) -
          this.budget.cost(pool.firsts[c], pool.seconds[c])) /
          2,
      );
      odds[c] = likelihood * max(prior, max(heirs[pool.firsts[c]], heirs[pool.seconds[c]]));
    }
    release(start);
    return odds;
  }

  /** The term of its own family that would fit best instead of the one in `slot`, or −1. */
  understudy(slot: i32): i32 {
    const member = this.regression.fit.members[slot];
    let best = -1;
    let most: f64 = 0;
    this.pool.findLoadings(slot);
    for (let c = 0; c < this.pool.terms.count; c++) {
      if (!this.areKin(c, member)) continue;
      const gain = this.pool.gainInstead(c, slot);
      if (gain <= most) continue;
      best = c;
      most = gain;
    }
    return best;
  }

  /** A product's share rests on its main effects, which may be in doubt too. By column, the odds that it has a's, up to 1. */
  private findHeirs(heirs: Vector, a: i32): void {
    const slot = this.regression.terms.find(a, 0);
    if (slot < this.regression.fixed) return;
    const odds = this.odds(slot);
    for (let c = 0; c < odds.length; c++)
      heirs[this.pool.terms.firsts[c]] = max(heirs[this.pool.terms.firsts[c]], min(odds[c], 1));
  }

  /** Whether two terms of the pool differ, and are both main effects or both products. */
  private areKin(c: i32, other: i32): bool {
    return c !== other && (this.pool.terms.seconds[c] === 0) === (this.pool.terms.seconds[other] === 0);
  }
}
