// Stepwise selection within a pool of terms: add, drop and exchange, at the levels of budget.ts (Benjamini and
// Gavrilov 2009). A term's merit is its z² less the z² that it must reach. The search assumes normal errors of one
// variance, and only nominates: the tests of evidence.ts assume neither.
import { mark, release } from "../../memory/arena";
import { scratchVector, Vector } from "../../memory/vector";
import { Budget } from "./budget";
import { TermList } from "./dictionary";
import { Pool } from "./pool";
import { Regression } from "./regression";
import { Rivals } from "./rivals";
import { SHORTLIST, Shortlist } from "./shortlist";

/** Effects of like size hide one another, so this many steps are tried beyond the last that paid its way. */
const LOOK_AHEAD = 6;
/** An exchange must gain this much in z², so that rounding never decides between twins. */
const MARGIN = 1e-6;
/** A term is kept in the pool while it is this likely, relative to one that it could replace. */
const PLAUSIBLE = 1e-3;

export class Search {
  /** It begins with the `inherited` terms that were held when it was filled. */
  readonly pool: Pool;
  readonly rivals: Rivals;
  private inherited: i32 = 0;
  /** The merit of the term that `best` or `substitute` last returned. */
  private merit: f64 = 0;

  /** At most `limit` terms are held, with the fixed ones. */
  constructor(
    private readonly regression: Regression,
    private readonly budget: Budget,
    readonly limit: i32,
  ) {
    const pool = new Pool(regression, 2 * limit + SHORTLIST, limit);
    this.pool = pool;
    this.rivals = new Rivals(regression, budget, pool);
  }

  /** Takes a new pool. */
  fill(shortlist: Shortlist): void {
    this.choosePool(shortlist);
    this.pool.restart(this.inherited);
  }

  /** One pass of each kind of move. False if none was made. */
  improve(): bool {
    const added = this.forward();
    const dropped = this.backward();
    return this.exchange() || added || dropped;
  }

  /** Whether the terms held are those that the shortlist was made for. */
  isSettled(): bool {
    const regression = this.regression;
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      if (regression.fit.members[slot] >= this.inherited) return false;
    }
    return regression.count - regression.fixed === this.inherited;
  }

  /** The merit of adding each term of the pool, negated. It is Infinity for one that cannot be added. */
  demerits(): Vector {
    const demerits = scratchVector(this.pool.terms.count);
    const squares = this.regression.residualSquares();
    this.budget.allot(this.regression.terms, 1);
    for (let c = 0; c < demerits.length; c++) {
      const gain = this.pool.gain(c);
      demerits[c] = gain < 0 ? Infinity : this.cost(c) - this.regression.zSquared(squares, squares - gain, -1);
    }
    return demerits;
  }

  private forward(): bool {
    const regression = this.regression;
    const before = regression.count;
    let kept = before;
    for (let surplus: f64 = 0; regression.count < min(this.limit, kept + LOOK_AHEAD); ) {
      const c = this.best();
      if (c < 0) break;
      if (!this.pool.add(c)) continue;
      surplus += this.merit;
      if (surplus <= 0) continue;
      kept = regression.count;
      surplus = 0;
    }
    while (regression.count > kept) this.pool.drop(regression.count - 1);
    return kept > before;
  }

  private backward(): bool {
    const before = this.regression.count;
    for (let slot = this.weakest(); slot >= 0; slot = this.weakest()) this.pool.drop(slot);
    return this.regression.count < before;
  }

  private exchange(): bool {
    const regression = this.regression;
    let exchanged = false;
    for (let slot = regression.count - 1; slot >= regression.fixed; slot--) {
      this.budget.allot(regression.terms, 0);
      const c = this.substitute(slot);
      if (c < 0 || this.merit <= this.meritOf(slot) + MARGIN) continue;
      this.pool.drop(slot);
      this.pool.add(c);
      exchanged = true;
    }
    return exchanged;
  }

  /** The slot with the most negative merit, or −1. */
  private weakest(): i32 {
    const regression = this.regression;
    let weakest = -1;
    let least: f64 = 0;
    this.budget.allot(regression.terms, 0);
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      const merit = this.meritOf(slot);
      if (!(merit < least)) continue;
      weakest = slot;
      least = merit;
    }
    return weakest;
  }

  /** The best term to add, or −1. */
  private best(): i32 {
    const start = mark();
    const demerits = this.demerits();
    let best = -1;
    this.merit = -Infinity;
    for (let c = 0; c < demerits.length; c++) {
      if (!(-demerits[c] > this.merit + MARGIN)) continue;
      best = c;
      this.merit = -demerits[c];
    }
    release(start);
    return best;
  }

  /** The best term to hold instead of the one in `slot`, or −1. */
  private substitute(slot: i32): i32 {
    const fit = this.regression.fit;
    const without = this.regression.residualSquares() + fit.loss(slot);
    let best = -1;
    this.merit = -Infinity;
    this.pool.findLoadings(slot);
    for (let c = 0; c < this.pool.terms.count; c++) {
      const gain = this.pool.gainInstead(c, slot);
      if (gain < 0 || c === fit.members[slot]) continue;
      const merit = this.regression.zSquared(without, without - gain, 0) - this.cost(c);
      if (merit <= this.merit + MARGIN) continue;
      best = c;
      this.merit = merit;
    }
    return best;
  }

  private meritOf(slot: i32): f64 {
    const fit = this.regression.fit;
    const squares = this.regression.residualSquares();
    return this.regression.zSquared(squares + fit.loss(slot), squares, 0) - this.cost(fit.members[slot]);
  }

  /** A close substitute has little left to explain, so no shortlist would have it. It is kept from the last pool. */
  private choosePool(shortlist: Shortlist): void {
    const regression = this.regression;
    const pool = this.pool.terms;
    const start = mark();
    const kept = new TermList(2 * this.limit);
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      kept.push(regression.terms.firsts[slot], regression.terms.seconds[slot]);
    }
    this.inherited = kept.count;
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      const c = this.rivals.understudy(slot);
      if (c >= 0) kept.include(pool.firsts[c], pool.seconds[c]);
    }
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      const odds = this.rivals.odds(slot);
      for (let c = 0; c < odds.length && kept.count < 2 * this.limit; c++) {
        if (odds[c] > PLAUSIBLE) kept.include(pool.firsts[c], pool.seconds[c]);
      }
    }
    pool.count = 0;
    for (let k = 0; k < kept.count; k++) pool.push(kept.firsts[k], kept.seconds[k]);
    release(start);
    shortlist.appendTo(pool);
  }

  private cost(c: i32): f64 {
    return this.budget.cost(this.pool.terms.firsts[c], this.pool.terms.seconds[c]);
  }
}
