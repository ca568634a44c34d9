// The scores of a grid's settings on each split, and the rows that they come to.
import { InputError } from "../core/errors.js";
import type { Score } from "./model.js";
import type { GridRow, Status } from "./results.js";
import { gridRow } from "./select.js";

/** A setting's fold scores, where they are not one from each split. `scored` has each split's whole result. */
export type Combine<Scored> = (scored: Scored[], index: number) => number[];

type Entry<Scored> = Scored & { status: Status };

export class ScoreTable<Setting, Scored extends Score> {
  /** Entry [setting][split] is absent where a chain ended early. */
  private readonly entries: (Entry<Scored> | undefined)[][];

  constructor(
    private readonly settings: readonly Setting[],
    private readonly splits: number,
    private readonly combine?: Combine<Scored>,
  ) {
    this.entries = settings.map(() => Array.from({ length: splits }));
  }

  /** Takes a chain's results on one split, in place of any earlier ones. */
  record(split: number, chain: readonly number[], results: readonly Entry<Scored>[]): void {
    for (const [k, result] of results.entries()) this.entries[chain[k]][split] = result;
  }

  /** How each fit ended. */
  outcomes(): { status: Status; setting: Setting }[] {
    return this.present().flatMap((row, index) => row.map(({ status }) => ({ status, setting: this.settings[index] })));
  }

  /** A row for each setting. A fit that is absent or has no minimum scores Infinity, and not all the rows may. */
  rows(): GridRow<Setting>[] {
    const { settings, splits, combine } = this;
    const table = this.present();
    const rows = this.entries.map((entries, index) => {
      const usable = entries.map((entry) => (entry?.status === "unbounded" ? undefined : entry));
      const scores =
        combine && usable.every(Boolean)
          ? combine(table[index], index)
          : usable.map((entry) => entry?.score ?? Infinity);
      return gridRow(
        settings[index],
        scores.map((score) => (Number.isNaN(score) ? Infinity : score)),
        splits > 1,
      );
    });
    if (rows.some(({ score }) => score !== Infinity)) return rows;
    const cause = this.outcomes().some(({ status }) => status === "unbounded")
      ? "the fits have no minimum. Try larger penalties"
      : "the scores overflow. Use smaller units";
    throw new InputError(`No setting has a finite score, because ${cause}.`);
  }

  private present(): Entry<Scored>[][] {
    return this.entries.map((row) => row.filter((entry) => entry !== undefined));
  }
}
