// The scores of a grid's settings on each split, and the rows that they come to.
import { InputError } from "../core/errors.js";
import type { Score } from "./model.js";
import type { GridRow, Status } from "./results.js";
import { gridRow } from "./select.js";

type Entry<Scored> = Scored & { status: Status };

export class ScoreTable<Setting, Scored extends Score> {
  /** Entry [setting][split] is absent where a chain ended early. */
  private readonly entries: (Entry<Scored> | undefined)[][];

  constructor(
    private readonly settings: readonly Setting[],
    private readonly splits: number,
  ) {
    this.entries = settings.map(() => Array.from({ length: splits }));
  }

  /** Takes a chain's results on one split, in place of any earlier ones. */
  record(split: number, chain: readonly number[], results: readonly Entry<Scored>[]): void {
    for (const [k, result] of results.entries()) this.entries[chain[k]][split] = result;
  }

  /** A setting's result on each split, or none unless every split has a fit with a minimum. */
  scoredAt(index: number): Scored[] {
    const usable = this.entries[index].flatMap((entry) => (entry && entry.status !== "unbounded" ? [entry] : []));
    return usable.length === this.splits ? usable : [];
  }

  /** How each fit ended. */
  outcomes(): { status: Status; setting: Setting }[] {
    return this.entries.flatMap((row, index) =>
      row.flatMap((entry) => (entry ? [{ status: entry.status, setting: this.settings[index] }] : [])),
    );
  }

  /** A row for each setting. A fit that is absent or has no minimum scores Infinity, and not all the rows may. */
  rows(): GridRow<Setting>[] {
    const scoreOf = (entry: Entry<Scored> | undefined): number =>
      !entry || entry.status === "unbounded" || Number.isNaN(entry.score) ? Infinity : entry.score;
    const rows = this.entries.map((row, index) => gridRow(this.settings[index], row.map(scoreOf), this.splits > 1));
    if (rows.some(({ score }) => score !== Infinity)) return rows;
    const cause = this.outcomes().some(({ status }) => status === "unbounded")
      ? "the fits have no minimum. Try larger penalties"
      : "the scores overflow. Use smaller units";
    throw new InputError(`No setting has a finite score, because ${cause}.`);
  }
}
