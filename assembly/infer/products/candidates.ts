// From the terms that the search holds to tested candidates.
import { ascendingOrder } from "../../linalg/sort";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix } from "../../memory/matrix";
import { Indices, newIndices } from "../../memory/vector";
import { Budget } from "./budget";
import { TermList } from "./dictionary";
import { pValueOf } from "./evidence";
import { Regression } from "./regression";
import { Search } from "./search";

/** The columns of the table of candidates. A term without a rival has (0, 0) there. */
export enum CandidateField {
  First,
  Second,
  PValue,
  Share,
  /** The chance that its effect belongs to another term. */
  Doubt,
  RivalFirst,
  RivalSecond,
  Count,
}

/** The terms that are tested beside those chosen, for a caller who allows more false discoveries than the search did. */
const RUNNERS_UP = 40;
/** A rival is at least a twentieth as likely as the term that it could replace. */
const RIVAL = 0.05;

export class Candidates {
  readonly table: Matrix;
  private readonly terms: TermList;
  /** By candidate, 1 if its p-value is for the terms that are held now. */
  private readonly current: Indices;

  constructor(
    private readonly regression: Regression,
    private readonly budget: Budget,
  ) {
    const capacity = 5 * regression.count + RUNNERS_UP;
    this.table = newMatrix(capacity, CandidateField.Count);
    this.terms = new TermList(capacity);
    this.current = newIndices(capacity);
  }

  /** Lists what the search holds, with their main effects and squares, and then tests the runners-up given all of those. */
  nominate(search: Search): void {
    const regression = this.regression;
    const terms = this.terms;
    const pool = search.pool.terms;
    const demerits = search.demerits();
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      this.weighRivals(search, slot);
      terms.push(regression.terms.firsts[slot], regression.terms.seconds[slot]);
    }
    const chosen = terms.count;
    const room = search.limit - regression.fixed;
    for (let k = 0; k < chosen; k++) {
      this.listMainEffect(terms.firsts[k]);
      this.listMainEffect(terms.seconds[k]);
    }
    for (let k = 0; k < chosen && terms.count < room; k++) {
      if (terms.seconds[k] === 0) continue;
      this.listSquare(terms.firsts[k], k, chosen);
      this.listSquare(terms.seconds[k], k, chosen);
    }
    // Main effects go first, so that a product in their span is the one to be refused.
    regression.reset();
    for (let k = 0; k < terms.count; k++) this.table.set(k, CandidateField.PValue, NaN);
    for (let k = 0; k < terms.count; k++) if (terms.seconds[k] === 0) regression.add(terms.firsts[k], 0, k);
    for (let k = 0; k < terms.count; k++)
      if (terms.seconds[k] > 0) regression.add(terms.firsts[k], terms.seconds[k], k);

    const order = ascendingOrder(demerits, demerits.length);
    const most = min(terms.count + RUNNERS_UP, room);
    for (let rank = 0; rank < order.length && terms.count < most && demerits[order[rank]] < Infinity; rank++) {
      const a = pool.firsts[order[rank]];
      const b = pool.seconds[order[rank]];
      if (terms.find(a, b) >= 0) continue;
      this.table.set(terms.count, CandidateField.PValue, pValueOf(regression, a, b));
      terms.push(a, b);
    }
  }

  /**
   * One step of dropping the terms that miss their levels, the worst first, because two that share an effect would
   * otherwise both fail. Each keeps the p-value that it last had. False once all that are left have been tested, and pass.
   */
  prune(): bool {
    const regression = this.regression;
    const held = regression.terms;
    const members = regression.fit.members;
    let worst = -1;
    let untested = -1;
    let most: f64 = 1;
    this.budget.allot(held, 0);
    for (let slot = regression.fixed; slot < regression.count; slot++) {
      if (!this.current[members[slot]]) untested = slot;
      const pValue = this.table.get(members[slot], CandidateField.PValue);
      const miss = pValue / this.budget.level(held.firsts[slot], held.seconds[slot]);
      if (miss <= most || most === Infinity) continue;
      worst = slot;
      most = isNaN(miss) ? Infinity : miss;
    }
    const next = worst >= 0 ? worst : untested;
    if (next < 0) return false;
    if (this.current[members[next]]) {
      regression.drop(next);
      this.current.fill(0);
    } else {
      this.table.set(members[next], CandidateField.PValue, pValueOf(regression, held.firsts[next], held.seconds[next]));
      this.current[members[next]] = 1;
    }
    return true;
  }

  /** The table, once nothing is left to prune. A candidate that could not be tested has the p-value NaN. */
  finish(): Matrix {
    const terms = this.terms;
    const table = this.table;
    table.rows = terms.count;
    for (let k = 0; k < terms.count; k++) {
      table.set(k, CandidateField.First, terms.firsts[k]);
      table.set(k, CandidateField.Second, terms.seconds[k]);
      table.set(k, CandidateField.Share, this.budget.share(terms.firsts[k], terms.seconds[k]));
    }
    return table;
  }

  /** Fills in the next candidate's doubt and rival. A term that gives the very same fit is a rival, but no error. */
  private weighRivals(search: Search, slot: i32): void {
    const row = this.terms.count;
    const start = mark();
    const odds = search.rivals.odds(slot);
    let against: f64 = 0;
    let most = RIVAL;
    for (let c = 0; c < odds.length; c++) {
      if (search.pool.gain(c) >= 0) against += odds[c];
      if (odds[c] <= most) continue;
      most = odds[c];
      this.table.set(row, CandidateField.RivalFirst, search.pool.terms.firsts[c]);
      this.table.set(row, CandidateField.RivalSecond, search.pool.terms.seconds[c]);
    }
    this.table.set(row, CandidateField.Doubt, 1 - 1 / (1 + against));
    release(start);
  }

  private listMainEffect(a: i32): void {
    if (a > 0 && a <= this.regression.dictionary.predictors) this.terms.include(a, 0);
  }

  /**
   * A square takes the place of a `product` that turns out to be curvature. It is as doubtful as its variable's main
   * effect, if that is among the first `chosen` candidates, and otherwise as the product.
   */
  private listSquare(a: i32, product: i32, chosen: i32): void {
    const dictionary = this.regression.dictionary;
    const terms = this.terms;
    if (dictionary.modifiers > 0 || !dictionary.admits(a, a) || terms.find(a, a) >= 0) return;
    const main = terms.find(a, 0);
    this.table.set(
      terms.count,
      CandidateField.Doubt,
      this.table.get(main < chosen ? main : product, CandidateField.Doubt),
    );
    terms.push(a, a);
  }
}
