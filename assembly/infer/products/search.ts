// Stepwise selection within a pool of terms: add, drop and exchange, at the levels of budget.ts (Benjamini and
// Gavrilov 2009). A term's merit is its z² less the z² that it must reach. The search assumes normal errors of one
// variance, and only nominates: the tests of evidence.ts assume neither.
import { addRows } from "../../linalg/matvec";
import { copy, dot } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Budget } from "./budget";
import { TermList } from "./dictionary";
import { normalSquare, Regression } from "./regression";
import { SHORTLIST, Shortlist } from "./shortlist";

/** Effects of like size hide one another, so this many steps are tried beyond the last that paid its way. */
const LOOK_AHEAD = 6;
/** A term that keeps less than this share of its square is in the span of those held, but for the updates' rounding. */
const SPANNED = 1e-8;
/** An exchange must gain this much in z², so that rounding never decides between twins. */
const MARGIN = 1e-6;
/** A term is kept in the pool while it is this likely, relative to one that it could replace. */
const PLAUSIBLE = 1e-3;

export class Search {
  /** The fit's members are places in this. It begins with the `inherited` terms that were held when it was filled. */
  readonly pool: TermList;
  private inherited: i32 = 0;
  /** For each term of the pool: its square; and its residual's products with itself and with y, given those held. */
  private readonly squares: Vector;
  private readonly spares: Vector;
  private readonly covariances: Vector;
  /** The products of each slot's term with the pool. */
  private readonly gram: Matrix;
  /** The pool's products with row `slot` of (XᵀX)⁻¹Xᵀ, for the last slot that was asked. */
  private readonly loadings: Vector;
  private readonly column: Vector;
  /** The merit of the term that `best` or `substitute` last returned. */
  private merit: f64 = 0;

  /** At most `limit` terms are held, with the fixed ones. */
  constructor(
    private readonly regression: Regression,
    private readonly budget: Budget,
    readonly limit: i32,
  ) {
    const capacity = 2 * limit + SHORTLIST;
    this.pool = new TermList(capacity);
    this.squares = newVector(capacity);
    this.spares = newVector(capacity);
    this.covariances = newVector(capacity);
    this.gram = scratchMatrix(limit, capacity).block(0, 0, 0, 0);
    this.loadings = newVector(capacity);
    this.column = scratchVector(regression.y.length);
  }

  /** Takes a new pool, and computes everything afresh. */
  fill(shortlist: Shortlist): void {
    const regression = this.regression;
    const pool = this.pool;
    const n = this.column.length;
    this.choosePool(shortlist);
    regression.reset();
    this.gram.cols = pool.count;
    for (let slot = 0; slot < regression.fixed; slot++) this.record(slot);
    for (let c = 0; c < pool.count; c++) {
      const column = regression.dictionary.write(this.column, pool.firsts[c], pool.seconds[c]).data;
      this.squares[c] = dot(column, column, n);
      for (let slot = 0; slot < regression.fixed; slot++) regression.fit.products[slot] = this.gram.get(slot, c);
      regression.fit.weigh(this.squares[c], dot(column, regression.y.data, n));
      this.spares[c] = regression.fit.spare;
      this.covariances[c] = regression.fit.covariance;
    }
    for (let c = 0; c < this.inherited; c++) this.add(c);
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
    const demerits = scratchVector(this.pool.count);
    const squares = this.regression.residualSquares();
    this.budget.allot(this.regression.terms, 1);
    for (let c = 0; c < demerits.length; c++) {
      const gain = this.gain(c, this.spares[c], this.covariances[c]);
      demerits[c] = gain < 0 ? Infinity : this.cost(c) - this.zSquared(squares, squares - gain, -1);
    }
    return demerits;
  }

  /**
   * For each term of the pool, the odds that the effect in `slot` is its own instead: the ratio of the two fits'
   * likelihoods, times that of the terms' shares. They are 0 unless it is of the same family, and has most of that effect.
   */
  odds(slot: i32): Vector {
    const fit = this.regression.fit;
    const member = fit.members[slot];
    const pool = this.pool;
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
    this.findLoadings(slot);
    for (let c = 0; c < odds.length; c++) {
      const gain = this.areKin(c, member) ? this.gainInstead(c, slot) : -1;
      const both = squares - max(this.gain(c, this.spares[c], this.covariances[c]), 0);
      if (gain < 0 || without - gain - both >= (without - squares) / 2) continue;
      const likelihood = Math.exp(-this.zSquared(max(without - gain, both), squares, 0) / 2);
      const prior = Math.exp((this.cost(member) - this.cost(c)) / 2);
      odds[c] = likelihood * max(prior, max(heirs[pool.firsts[c]], heirs[pool.seconds[c]]));
    }
    release(start);
    return odds;
  }

  /** A product's share rests on its main effects, which may be in doubt too. By column, the odds that it has a's, up to 1. */
  private findHeirs(heirs: Vector, a: i32): void {
    const slot = this.regression.terms.find(a, 0);
    if (slot < this.regression.fixed) return;
    const odds = this.odds(slot);
    for (let c = 0; c < odds.length; c++) heirs[this.pool.firsts[c]] = max(heirs[this.pool.firsts[c]], min(odds[c], 1));
  }

  /** Whether a term of the pool is a combination of those held. */
  isSpanned(c: i32): bool {
    return this.gain(c, this.spares[c], 0) < 0;
  }

  /** Whether two terms of the pool differ, and are both main effects or both products. */
  private areKin(c: i32, other: i32): bool {
    return c !== other && (this.pool.seconds[c] === 0) === (this.pool.seconds[other] === 0);
  }

  /** The term of its own family that would fit best instead of the one in `slot`, or −1. */
  private understudy(slot: i32): i32 {
    const member = this.regression.fit.members[slot];
    let best = -1;
    let most: f64 = 0;
    this.findLoadings(slot);
    for (let c = 0; c < this.pool.count; c++) {
      if (!this.areKin(c, member)) continue;
      const gain = this.gainInstead(c, slot);
      if (gain <= most) continue;
      best = c;
      most = gain;
    }
    return best;
  }

  /** A close substitute has little left to explain, so no shortlist would have it. It is kept from the last pool. */
  private choosePool(shortlist: Shortlist): void {
    const regression = this.regression;
    const pool = this.pool;
    const start = mark();
    const kept = new TermList(2 * this.limit);
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      kept.push(regression.terms.firsts[slot], regression.terms.seconds[slot]);
    }
    this.inherited = kept.count;
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      const c = this.understudy(slot);
      if (c >= 0) kept.include(pool.firsts[c], pool.seconds[c]);
    }
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      const odds = this.odds(slot);
      for (let c = 0; c < odds.length && kept.count < 2 * this.limit; c++) {
        if (odds[c] > PLAUSIBLE) kept.include(pool.firsts[c], pool.seconds[c]);
      }
    }
    pool.count = 0;
    for (let k = 0; k < kept.count; k++) pool.push(kept.firsts[k], kept.seconds[k]);
    release(start);
    shortlist.appendTo(pool);
  }

  private forward(): bool {
    const regression = this.regression;
    const before = regression.count;
    let kept = before;
    for (let surplus: f64 = 0; regression.count < min(this.limit, kept + LOOK_AHEAD); ) {
      const c = this.best();
      if (c < 0) break;
      if (!this.add(c)) continue;
      surplus += this.merit;
      if (surplus <= 0) continue;
      kept = regression.count;
      surplus = 0;
    }
    while (regression.count > kept) this.drop(regression.count - 1);
    return kept > before;
  }

  private backward(): bool {
    const before = this.regression.count;
    for (let slot = this.weakest(); slot >= 0; slot = this.weakest()) this.drop(slot);
    return this.regression.count < before;
  }

  private exchange(): bool {
    const regression = this.regression;
    let exchanged = false;
    for (let slot = regression.count - 1; slot >= regression.fixed; slot--) {
      this.budget.allot(regression.terms, 0);
      const c = this.substitute(slot);
      if (c < 0 || this.merit <= this.meritOf(slot) + MARGIN) continue;
      this.drop(slot);
      this.add(c);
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
    this.findLoadings(slot);
    for (let c = 0; c < this.pool.count; c++) {
      const gain = this.gainInstead(c, slot);
      if (gain < 0 || c === fit.members[slot]) continue;
      const merit = this.zSquared(without, without - gain, 0) - this.cost(c);
      if (merit <= this.merit + MARGIN) continue;
      best = c;
      this.merit = merit;
    }
    return best;
  }

  private meritOf(slot: i32): f64 {
    const fit = this.regression.fit;
    const squares = this.regression.residualSquares();
    return this.zSquared(squares + fit.loss(slot), squares, 0) - this.cost(fit.members[slot]);
  }

  private cost(c: i32): f64 {
    return this.budget.cost(this.pool.firsts[c], this.pool.seconds[c]);
  }

  /** A term's z², from the squares without it and with it. The latter have `df + change` degrees of freedom. */
  private zSquared(without: f64, within: f64, change: f64): f64 {
    // A difference of squares is known only to rounding.
    const least = max(this.regression.resolution, f64.EPSILON * without);
    return normalSquare(without / max(within, least), this.regression.df + change);
  }

  /** What a term would take from the sum of squares, or −1 if it is in the span of the others. */
  private gain(c: i32, spare: f64, covariance: f64): f64 {
    return spare > SPANNED * this.squares[c] ? (covariance * covariance) / spare : -1;
  }

  /** The gain once `slot` is dropped, whose loadings must be current. */
  private gainInstead(c: i32, slot: i32): f64 {
    const fit = this.regression.fit;
    const overlap = this.loadings[c] / fit.inverse.get(slot, slot);
    return this.gain(
      c,
      this.spares[c] + overlap * this.loadings[c],
      this.covariances[c] + overlap * fit.coefficients[slot],
    );
  }

  private add(c: i32): bool {
    const regression = this.regression;
    if (!regression.add(this.pool.firsts[c], this.pool.seconds[c], c)) {
      this.squares[c] = Infinity;
      return false;
    }
    this.record(regression.count - 1);
    this.account(regression.count - 1, 1);
    return true;
  }

  private drop(slot: i32): void {
    const gram = this.gram;
    this.account(slot, -1);
    this.regression.drop(slot);
    copy(gram.row(slot), gram.row(gram.rows - 1), gram.cols);
    gram.rows--;
  }

  /** Makes the last row of `gram`. */
  private record(slot: i32): void {
    const dictionary = this.regression.dictionary;
    const terms = this.regression.terms;
    const pool = this.pool;
    const column = dictionary.write(this.column, terms.firsts[slot], terms.seconds[slot]);
    this.gram.rows = slot + 1;
    for (let c = 0; c < pool.count; c++)
      this.gram.set(slot, c, dictionary.dot(pool.firsts[c], pool.seconds[c], column));
  }

  private findLoadings(slot: i32): void {
    addRows(this.loadings.fill(0).data, 1, this.gram, this.regression.fit.inverse.row(slot));
  }

  /** Takes a term's part out of the pool's residuals, or with a `sign` of −1 puts it back. */
  private account(slot: i32, sign: f64): void {
    const fit = this.regression.fit;
    this.findLoadings(slot);
    for (let c = 0; c < this.pool.count; c++) {
      const overlap = (sign * this.loadings[c]) / fit.inverse.get(slot, slot);
      this.spares[c] -= overlap * this.loadings[c];
      this.covariances[c] -= overlap * fit.coefficients[slot];
    }
  }
}
