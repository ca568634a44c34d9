// Dates for the options that take them: typed, in a file of their own, or found in FILE.
import { existsSync } from "node:fs";
import { InputError } from "../core/errors.js";
import { listed } from "../core/listed.js";
import { datesOf, readColumns } from "../io/table/columns.js";
import { holdsDates } from "../io/table/contents.js";
import { type Dates, isDate, readingsOf, toDates } from "../io/table/dates.js";
import type { SheetSettings } from "../io/table/options.js";
import type { Column, Sheet } from "../io/table/sheet.js";
import { flagOf } from "./flags.js";
import { type Reference, toNumbers } from "./values.js";

/** The dates that a flag's word spells, with commas between. That in "Jan 3, 2023" parts nothing. */
export function typedDates({ rule, word }: Reference): string[] | undefined {
  if (rule.reads !== "dates" || existsSync(word)) return undefined;
  const cells = word.split(/,(?!\s*\d{4}(?:,|$|\s+\d+:))/).map((cell) => cell.trim());
  return cells.some(isDate) ? cells : undefined;
}

/** With `compact`, such as 20240131 are dates and not numbers. */
export function readTypedDates(
  reference: Reference,
  { dateOrder }: SheetSettings,
  compact: boolean,
): Dates | undefined {
  const cells = typedDates(reference);
  if (!cells || (toNumbers(reference.word) && !compact && dateOrder !== "ymd")) return undefined;
  return toDates(cells, dateOrder, () => flagOf(reference.name));
}

/** The one column of dates among `columns`, if there are any, for the option `name`. Such as 20240131 come last. */
export function loneDates(
  sheet: Sheet,
  columns: readonly Column[],
  name: string,
  compact: boolean,
): Column | undefined {
  const plain = columns.filter((column) => holdsDates(column, sheet));
  const found = plain.length > 0 ? plain : columns.filter((column) => holdsDates(column, sheet, compact));
  if (found.length <= 1) return found[0];
  const names = listed(found.map((column) => column.name));
  throw new InputError(`Several columns hold dates: ${names}. Name one with ${flagOf(name)}.`);
}

/** The dates in a file that has them in one column and nothing else, or nothing but the rows' numbers. */
export function readLoneDates(sheet: Sheet, compact: boolean): Dates | undefined {
  const [column, ...others] = sheet.columns.length > 1 ? sheet.columns.filter(({ index }) => !index) : sheet.columns;
  if (others.length > 0 || !holdsDates(column, sheet, compact)) return undefined;
  const [cells] = readColumns(sheet, { matrices: [], texts: [column], rowNames: undefined }).texts;
  return datesOf(sheet, column, cells, toDates);
}

/** The total change from each step to the next, which is 0 for even dates. */
function unevenness(dates: Dates): number {
  const times = dates.flatMap((date) => (date === null ? [] : Date.parse(date)));
  return times.slice(2).reduce((sum, time, k) => sum + Math.abs(time - 2 * times[k + 1] + times[k]), 0);
}

/** Each column in its most evenly spaced reading. Nobody asked for these, so one that has no reading is left out. */
export function likeliestDates(sheet: Sheet, columns: readonly Column[], cells: string[][]): Record<string, Dates> {
  const entries = columns.flatMap((column, k) => {
    try {
      const readings = datesOf(sheet, column, cells[k], readingsOf);
      return [[column.name, readings.sort((a, b) => unevenness(a) - unevenness(b))[0]]];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [];
    }
  });
  return Object.fromEntries(entries);
}
