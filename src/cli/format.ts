// Numbers, lists and tables as a person reads them.
import type { ResultTable, Value } from "../io/table/write.js";

const LISTED_NAMES = 4;
const LISTED_CHARACTERS = 72;

/** Text that cannot move the cursor or break the line, whatever a file put in it. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

/** Four significant digits, but every digit of a whole part, which may be a position. */
export function numeral(value: Value, digits = 4): string {
  if (typeof value === "string") return printable(value);
  if (Number.isNaN(value)) return "NA";
  const size = Math.abs(value);
  if (size >= 10 ** digits && size < 1e12) return value.toFixed(0);
  const rounded = Number(value.toPrecision(digits));
  return size !== 0 && (size < 1e-3 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}

/** "1 row" or "2 rows". */
export function count(amount: number, thing: string): string {
  return `${amount} ${thing}${amount === 1 ? "" : "s"}`;
}

export function shortList(names: readonly string[]): string {
  if (names.length <= LISTED_NAMES) return names.join(", ");
  return `${names[0]} … ${names[names.length - 1]} (${names.length} columns)`;
}

/** As many of `words` as fit on most of a line. */
export function firstFew(words: readonly string[]): string {
  let length = 0;
  const cut = words.findIndex((word, k) => {
    length += word.length + 2;
    return k > 0 && length > LISTED_CHARACTERS;
  });
  return cut < 0 ? words.join(", ") : `${words.slice(0, cut).join(", ")} and ${words.length - cut} more`;
}

/** The first `limit` rows under their headings: words to the left, and numbers to the right. */
export function aligned({ columns, rows }: ResultTable, limit: number): string[] {
  const shown = rows.slice(0, limit);
  const lines = [columns, ...shown].map((row) => row.map((value) => numeral(value)));
  const widths = columns.map((_, j) => lines.reduce((widest, line) => Math.max(widest, line[j].length), 0));
  const pad = (cell: string, j: number): string =>
    typeof shown[0]?.[j] === "number" ? cell.padStart(widths[j]) : cell.padEnd(widths[j]);
  const more = rows.length > limit ? [`  … and ${rows.length - limit} more`] : [];
  return [...lines.map((line) => `  ${line.map(pad).join("  ")}`.trimEnd()), ...more];
}

export function countNonzero(values: Float64Array): number {
  return values.reduce((total, value) => total + (value === 0 ? 0 : 1), 0);
}
