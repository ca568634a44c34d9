// Which settings must be solved to the tolerance, once all have been solved loosely on the folds.
import type { Grid } from "../core/grid.js";
import type { GridRow } from "./results.js";
import { select, type Ties } from "./select.js";

/** A loose score is taken to be off by at most this many times the largest error yet seen in one. */
const SAFETY = 2;

export class Contenders {
  private readonly admitted = new Set<number>();

  /** `loose` are the rows of the loose fits. */
  constructor(
    private readonly grid: Grid<unknown>,
    private readonly loose: readonly GridRow<unknown>[],
    private readonly ties: Ties | undefined,
  ) {}

  /**
   * The chains of the settings that are still loose and that either rule might choose: those within a standard
   * error of the best, give or take their own error, and the neighbours of `best` and `oneSE`, which measure that error.
   * `rows` must hold the exact scores of every setting admitted before.
   */
  admit(rows: readonly GridRow<unknown>[]): number[][] {
    const { grid, loose, admitted } = this;
    const { best, oneSE, chain } = select(rows, grid, this.ties);
    let error = 0;
    for (const index of admitted) error = Math.max(error, Math.abs(rows[index].score - loose[index].score));
    const bar = rows[best].score + rows[best].se + SAFETY * error;
    const neighbors = [best, oneSE].flatMap((index) => [-1, 1].map((step) => chain[chain.indexOf(index) + step]));
    const contends = (index: number): boolean =>
      !admitted.has(index) && rows[index].score < Infinity && (rows[index].score <= bar || neighbors.includes(index));
    const chains = grid.chains.map((indices) => indices.filter(contends)).filter((indices) => indices.length > 0);
    for (const index of chains.flat()) admitted.add(index);
    return chains;
  }
}
