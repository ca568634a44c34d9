// Dates as positions: days since 1970-01-01 in UTC, whatever the machine's time zone.
import { utc } from "@date-fns/utc";
import { parseISO } from "date-fns/parseISO";
import { isArrayLike, type VectorInput } from "../../core/convert.js";
import { mismatch } from "../../core/errors.js";
import { vector } from "../../core/rules.js";
import type { Rule } from "../../core/schema.js";
import { DAY } from "./days.js";

/** Numbers, or dates as `Date` objects or ISO strings. */
export type PositionsInput = VectorInput | ArrayLike<Date | string>;

export interface Positions {
  values: Float64Array;
  /** The values are days. */
  dates: boolean;
}

/** ISO 8601 also allows "20" for a century, which is far more likely to be a number. */
const YEAR_AND_MORE = /^\d{4}-/;

function daysOf(cell: unknown, name: string): number {
  const date = typeof cell === "string" && YEAR_AND_MORE.test(cell) ? parseISO(cell, { in: utc }) : cell;
  if (date instanceof Date && !Number.isNaN(date.getTime())) return date.getTime() / DAY;
  throw mismatch(name, 'a date, such as "2024-01-31" or "2024-01-31T09:30Z"', cell);
}

const isDate = (cell: unknown): boolean =>
  cell instanceof Date || (typeof cell === "string" && YEAR_AND_MORE.test(cell));

/** Numbers, or dates if any of them is one. */
export function positions(): Rule<PositionsInput, Positions> {
  return {
    forms: ["vector"],
    reads: "dates",
    check(value, name) {
      const cells = isArrayLike(value) && !ArrayBuffer.isView(value) ? Array.from(value) : [];
      if (!cells.some(isDate)) return { values: vector().check(value, name), dates: false };
      return { values: Float64Array.from(cells, (cell, row) => daysOf(cell, `${name} at row ${row}`)), dates: true };
    },
  };
}
