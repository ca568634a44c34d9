// Tests each edge k → j, given the other parents of j, and any gene through which k might reach j unseen.
import { studentTails } from "../../../infer/tails";
import { Matrix, scratchMatrix } from "../../../memory/matrix";
import { Parents } from "./parents";
import { Pooling } from "./pooling";
import { Selection } from "./selection";
import { Shifted } from "./shifted";

export class EdgeTests {
  private readonly downstream: Shifted;
  private readonly pooling: Pooling;
  private readonly table: Matrix;
  /** Some parents, and one gene more. */
  private readonly extended: Parents;

  /** Only the edges whose p-values are within `level` are returned. */
  constructor(
    private readonly selection: Selection,
    private readonly level: f64,
  ) {
    this.downstream = new Shifted(selection.screen, selection.threshold, false);
    this.pooling = new Pooling(selection);
    this.extended = selection.parents.another();
    this.table = scratchMatrix(selection.screen.d, 4);
  }

  /** A row for each edge into the gene: its source, estimate, standard error and p-value. It lasts until the next call. */
  test(gene: i32): Matrix {
    const selection = this.selection;
    const table = this.table;
    let count = 0;
    selection.select(gene);
    for (let k = 0; k < selection.screen.d; k++) {
      if (!selection.isCandidate(k)) continue;
      const df = selection.screen.df[k];
      const others = selection.without(k);
      const pooled = this.pooling.statistic(others, k);
      if (!(studentTails(sqrt(pooled), df) <= this.level && others.separates(k))) continue;
      const pValue = studentTails(sqrt(min(pooled, this.leastStatistic(others, k))), df);
      if (!(pValue <= this.level)) continue;
      const full = this.extended.copyWithout(others, k);
      full.weigh(k);
      full.add(k);
      table.set(count, 0, k);
      table.set(count, 1, full.effects[full.count - 1]);
      table.set(count, 2, full.standardError(full.count - 1));
      table.set(count++, 3, pValue);
    }
    return table.block(0, 0, count, 4);
  }

  /**
   * A gene l that k shifts may be a parent whose own knock-down was too faint to show it, and k would get the credit.
   * So k must pass given each such l in turn, an intersection-union test (Berger 1982). That is each l whose effect,
   * at one standard error beyond its estimate, would move the residual of k by one standard error.
   */
  private leastStatistic(others: Parents, k: i32): f64 {
    let least: f64 = Infinity;
    others.weigh(k);
    const noise = sqrt(others.variance);
    for (let at = 0; at < this.downstream.count(k); at++) {
      const l = this.downstream.get(k, at);
      if (!this.selection.isCandidate(l) || others.slotOf(l) >= 0) continue;
      others.weigh(l);
      const effect = (abs(others.residual) + sqrt(others.variance)) / abs(others.pivot);
      if (!others.separates(l) || abs(this.selection.screen.shifts.get(k, l)) * effect <= noise) continue;
      const extended = this.extended.copyWithout(others, k);
      extended.weigh(l);
      extended.add(l);
      least = min(least, extended.weighJointly(k));
    }
    return least;
  }
}
