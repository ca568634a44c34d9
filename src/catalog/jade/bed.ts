// Regions as BED, which counts from 0 and leaves out its end, where positions count from 1.
import type { Plan } from "../../cli/model.js";
import { InputError } from "../../core/errors.js";
import type { ResultTable, Value } from "../../io/table/write.js";
import { dataOptions } from "../../models/jade/options.js";

const HIGHEST_SCORE = 1000;

export function isBed(path = ""): boolean {
  return /\.bed$/i.test(path);
}

/** `flag` is the one that gives the chromosomes. */
export function requireBedSites({ values }: Plan<unknown>, chromosomes: readonly unknown[], flag: string): void {
  if (chromosomes.length === 0 || chromosomes.some((name) => !name || /\s/.test(String(name)))) {
    throw new InputError(`A BED file needs ${flag}, as one word.`);
  }
  const positions = values.positions && dataOptions.positions.check(values.positions, "positions");
  if (positions instanceof Float64Array && positions.some((at) => !Number.isInteger(at) || at < 1)) {
    throw new InputError("A BED file needs positions that are whole numbers from 1.");
  }
}

export function bedLine(chromosome: Value, start: Value, end: Value, ...more: Value[]): string {
  return `${[chromosome, Number(start) - 1, end, ...more].join("\t")}\n`;
}

/** Six columns, because browsers give later ones meanings of their own. The score is −10 log₁₀ q. */
export function findingsAsBed({ rows }: ResultTable): string {
  const lines = rows.map(([chromosome, start, end, ...rest], k) => {
    const [estimate, , , qValue] = rest.slice(-4).map(Number);
    const name = `region${k + 1};estimate=${Number(estimate.toPrecision(3))};q=${Number(qValue.toPrecision(2))}`;
    return bedLine(chromosome, start, end, name, Math.min(Math.round(-10 * Math.log10(qValue)), HIGHEST_SCORE), ".");
  });
  return lines.join("");
}
