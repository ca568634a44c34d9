// Warnings about a series, and about what tuning made of it.
import type { Checked } from "../../core/schema.js";
import { FAMILIES } from "./families.js";
import type { dataOptions } from "./options.js";

/** A year from 1800 to 2199, a month and a day. */
const PACKED_DATE = /^(1[89]|2[01])\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/;

/** Within one month such numbers are spaced as their dates are, and nothing is wrong. */
function looksLikeDates(positions: Float64Array): boolean {
  const month = (position: number): number => Math.floor(position / 100);
  return (
    positions.every((at) => PACKED_DATE.test(String(at))) && positions.some((at) => month(at) !== month(positions[0]))
  );
}

export function doubtsOfData(options: Omit<Checked<typeof dataOptions>, "order">): string[] {
  const { y, positions, family } = options;
  const { size } = FAMILIES[family];
  const doubts: string[] = [];
  if (positions && !positions.dates && looksLikeDates(positions.values)) {
    doubts.push(
      "The positions look like dates written as YYYYMMDD, but were taken as numbers, which leap at the end of each " +
        'month. Give them as dates: for a file, set the option dateOrder to "ymd".',
    );
  }
  if (size && y.some((count) => Math.abs(count - Math.round(count)) > 1e-6)) {
    doubts.push(
      `The family "${family}" is for counts, but y has fractions. For rates or shares, give the counts as y, ` +
        `and what they are out of as the option ${size}.`,
    );
  }
  return doubts;
}
