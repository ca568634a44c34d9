// The test of each pair. If i and j are not joined, they are independent given the neighbours of either. So a pair
// is tested given those of the one that leaves more variance, which is where a hub's edges get their power.
//
// A search can put j in the place of a true neighbour k that resembles it. So each neighbour of j that fits i
// nearly as well as j does is added in turn, and the weakest result counts (an intersection-union test).
// And neighbours that were chosen with j in the model can flatter it, so those that need j are left out.
import { studentCritical, studentTails } from "../../../infer/tails";
import { Matrix, scratchMatrix } from "../../../memory/matrix";
import { Influence } from "./influence";
import { Neighborhoods } from "./neighborhoods";

/** The largest squared correlation, which an indefinite matrix can exceed. */
const MAX_SHARE = 1 - 1e-12;
const MAX_ESCAPE = 0.02;
/** With this many rows for each variable, conditioning on them all costs a tenth of the degrees of freedom at most. */
const AMPLE_ROWS = 10;
/** A p-value below this, divided among the pairs, needs the classical test too: no search is so surely right. */
const SURE = 1e-3;

export class EdgeTests {
  /** A row for each pair that `testNode` lists: the other variable, the estimate, its standard error and the p-value. */
  private readonly table: Matrix;
  /** The least t² whose p-value can be within the level. */
  private readonly critical: f64;
  /**
   * How far a rival's deviance may fall short. A true neighbour's trails a false one's by at most a χ²₁ variable,
   * so this is the value that χ²₁ passes with the chance 1/p, or MAX_ESCAPE if that is less. Where the rows are
   * too few to check that the neighbourhoods are whole, any rival within the price of a neighbour counts.
   */
  private readonly margin: f64;

  constructor(
    private readonly neighborhoods: Neighborhoods,
    private readonly influence: Influence | null,
    private readonly level: f64,
  ) {
    const p = neighborhoods.excluded.length;
    const critical = studentCritical(level, Infinity);
    this.table = scratchMatrix(p, 4);
    this.critical = critical * critical;
    const margin = studentCritical(min(1 / f64(p), MAX_ESCAPE), Infinity);
    this.margin = neighborhoods.saturated ? margin * margin : max(margin * margin, neighborhoods.charge());
  }

  /** Tests the pairs that fall to i, and returns those whose p-value is within the level. */
  testNode(i: i32): Matrix {
    const neighborhoods = this.neighborhoods;
    const regression = neighborhoods.regression;
    const spreads = neighborhoods.spreads;
    this.table.rows = 0;
    if (neighborhoods.excluded[i]) return this.table;
    neighborhoods.restore(i);
    for (let j = 0; j < spreads.cols; j++) {
      const lead = spreads.get(i, j) - spreads.get(j, i);
      if (j === i || neighborhoods.excluded[j] || lead < 0 || (lead === 0 && j < i)) continue;
      const slot = regression.slotOf(j);
      if (slot < 0 && neighborhoods.statistic(j) < this.critical) continue;
      if (slot >= 0) this.testNeighbor(j, slot);
      else this.testPair(j);
    }
    return this.table;
  }

  private testNeighbor(j: i32, slot: i32): void {
    const neighborhoods = this.neighborhoods;
    const regression = neighborhoods.regression;
    const i = regression.response;
    regression.drop(slot);
    if (!neighborhoods.isComplete(i)) this.dropFlatterers(j);
    this.testPair(j);
    for (let k = 0; k < neighborhoods.size(i); k++) {
      if (regression.slotOf(neighborhoods.neighbor(i, k)) < 0) this.admit(neighborhoods.neighbor(i, k));
    }
  }

  /** Drops the members that do not earn their place without j, for as long as that lessens its correlation. */
  private dropFlatterers(j: i32): void {
    const regression = this.neighborhoods.regression;
    const charge = this.neighborhoods.charge();
    for (
      let slot = regression.weakestBelow(charge);
      slot >= 0 && this.isTestable(j);
      slot = regression.weakestBelow(charge)
    ) {
      const k = regression.members[slot];
      const before = abs(regression.correlation());
      regression.drop(slot);
      if (this.isTestable(j) && abs(regression.correlation()) < before) continue;
      this.admit(k);
      return;
    }
  }

  private testPair(j: i32): void {
    const regression = this.neighborhoods.regression;
    if (!this.isTestable(j)) return;
    const rival = this.strongestRival(j);
    if (rival >= 0) this.admit(rival);
    if (this.isTestable(j)) this.list(j);
    if (rival >= 0) regression.drop(regression.count - 1);
  }

  private isTestable(j: i32): bool {
    return this.neighborhoods.regression.weighVariable(j) && this.neighborhoods.regression.df(j) > 0;
  }

  private admit(k: i32): void {
    this.neighborhoods.regression.weighVariable(k);
    this.neighborhoods.regression.add(k);
  }

  /** The rival that leaves the least of the correlation with j, which was last weighed; −1 if none lessens it. */
  private strongestRival(j: i32): i32 {
    const neighborhoods = this.neighborhoods;
    const regression = neighborhoods.regression;
    const alone = regression.correlation();
    const bar = regression.deviance(min(alone * alone, MAX_SHARE), regression.df(j)) - this.margin;
    let strongest = -1;
    let least = abs(alone);
    for (let m = 0; m < neighborhoods.size(j); m++) {
      const k = neighborhoods.neighbor(j, m);
      if (k === regression.response || regression.slotOf(k) >= 0 || !this.isTestable(k)) continue;
      const share = regression.gain() / regression.residualSquares;
      if (share >= MAX_SHARE || regression.deviance(share, regression.df(j)) < bar) continue;
      regression.add(k);
      const left = this.isTestable(j) ? abs(regression.correlation()) : Infinity;
      regression.drop(regression.count - 1);
      if (left >= least) continue;
      least = left;
      strongest = k;
    }
    return strongest;
  }

  private list(j: i32): void {
    const regression = this.neighborhoods.regression;
    const influence = this.influence;
    const df = regression.df(j);
    const share = min(regression.gain() / regression.residualSquares, MAX_SHARE);
    const tested = influence ? influence.effectiveShare(regression, j, share) : share;
    const pValue = studentTails(sqrt((df * tested) / (1 - tested)), df);
    if (!(pValue <= this.level)) return;

    const table = this.table;
    const row = table.rows++;
    const givenAll = this.estimateGivenAll(row, j);
    const inflation = tested > 0 ? share / tested : 1;
    table.set(row, 0, j);
    table.set(row, 2, sqrt(inflation * (givenAll || this.estimateGivenMembers(row, j, share))));
    table.set(row, 3, givenAll ? max(pValue, this.leastPValue(row, j)) : pValue);
  }

  /** The classical p-value of a row's estimate, or a pair's share of SURE if that is less. */
  private leastPValue(row: i32, j: i32): f64 {
    const regression = this.neighborhoods.regression;
    const p = f64(this.neighborhoods.excluded.length);
    const estimate = this.table.get(row, 1);
    const statistic = (abs(estimate) * sqrt(1 - estimate * estimate)) / this.table.get(row, 2);
    const df = regression.correlations.rows(regression.response, j) - p;
    return min(studentTails(statistic, df), (2 * SURE) / (p * (p - 1)));
  }

  /** Writes the sample's own partial correlation, which assumes no sparsity, and returns its variance; or 0 if rows are few. */
  private estimateGivenAll(row: i32, j: i32): f64 {
    const regression = this.neighborhoods.regression;
    const inverse = this.neighborhoods.saturated;
    const i = regression.response;
    const rows = regression.correlations.rows(i, j);
    if (!inverse || rows < AMPLE_ROWS * inverse.rows) return 0;
    const estimate = -inverse.get(i, j) / sqrt(inverse.get(i, i) * inverse.get(j, j));
    if (estimate * regression.covariance < 0) return 0;
    this.table.set(row, 1, estimate);
    return ((1 - estimate * estimate) * (1 - estimate * estimate)) / (rows - inverse.rows);
  }

  /**
   * With β the coefficient of j and σ² each variable's variance given all the rest, the partial correlation is
   * ρ = βσⱼ/σᵢ. If κ is σⱼ² over j's variance given the members, the delta method gives ρ the variance
   * (κ(1 − 2ρ²) + ρ²(1 − ρ²))/df, which is the classical (1 − ρ²)²/df when the members are all the rest.
   */
  private estimateGivenMembers(row: i32, j: i32, share: f64): f64 {
    const regression = this.neighborhoods.regression;
    const df = regression.df(j);
    const residual = max(this.neighborhoods.residuals.get(j, regression.response) * df, 0);
    const kappa = min(residual / regression.spare, 1 - share);
    const square = (kappa * share) / (1 - share);
    this.table.set(row, 1, copysign(sqrt(square), regression.covariance));
    return max(kappa * (1 - 2 * square) + square * (1 - square), 0) / df;
  }
}
