// Cells → numbers, under the decimal mark that the file shows.
import { describe, InputError } from "../../core/errors.js";
import { INTEGER, type Mark, markOf, PLAIN, parseNumber } from "./cells.js";
import type { Column, Sheet } from "./sheet.js";

export type NumberReader = (cell: string, column: Column, line: number) => number;

/** The mark that most cells prove, if any does. */
function provenMark(columns: readonly Column[]): Mark | undefined {
  let lead = 0;
  for (const { sample } of columns) {
    for (const mark of sample.map(markOf)) lead += mark === "." ? 1 : mark === "," ? -1 : 0;
  }
  return lead > 0 ? "." : lead < 0 ? "," : undefined;
}

function once<Value>(compute: (column: Column) => Value): (column: Column) => Value {
  const known = new Map<Column, Value>();
  return (column) => {
    if (!known.has(column)) known.set(column, compute(column));
    return known.get(column) as Value;
  };
}

/** Reads the cells of `columns`. A cell that may mean two numbers is refused, as is one that means none. */
export function numberReader(sheet: Sheet, columns: readonly Column[]): NumberReader {
  const { settings, delimiter, kindOf } = sheet;
  let mark = settings.decimal ?? provenMark(columns);
  const hasFractions = once(({ sample }) => sample.some((cell) => markOf(cell) === mark));
  const hasHundreds = once(({ sample }) => sample.some((cell) => /^\s*-?\d{3}\s*$/.test(cell)));
  const isText = once(({ sample }) => !sample.some((cell) => kindOf(cell) === "number"));

  /** The mark by which to read such as 1,234 or 1.234. */
  function settle(cell: string, column: Column): Mark | undefined {
    // Among fractions, a separator of thousands may be a slip of the hand.
    if (mark) return settings.decimal || cell.includes(mark) || !hasFractions(column) ? mark : undefined;
    const point = cell.includes(".") && (delimiter === "," || (delimiter !== ";" && !hasHundreds(column)));
    return point ? "." : undefined;
  }

  function refusal(cell: string, column: Column, line: number): InputError {
    const place = `${sheet.place(line, column)}: ${describe(cell.trim())}`;
    if (markOf(cell) === "either") {
      return new InputError(`${place} may have a decimal mark or a separator of thousands. Set the option decimal.`);
    }
    if (markOf(cell)) return new InputError(`${place} is not a number where the option decimal is "${mark}".`);
    const advice = isText(column)
      ? "The column holds text: leave it out with the option exclude, or name the rows by it with the option rowNames."
      : 'List it in the option missing if it means that, or put "# " before a row that is not data.';
    const mayBeHeader = cell === column.sample[0] && !isText(column);
    const more = mayBeHeader
      ? " If this line is the header, pass over those above with the option skip; if it holds units, use the option skipAfterHeader."
      : "";
    return new InputError(`${place} is not a number. ${advice}${more}`);
  }

  return (cell, column, line) => {
    if (!settings.missing) {
      if ((mark ? PLAIN[mark] : INTEGER).test(cell)) return Number(mark === "," ? cell.replace(",", ".") : cell);
    }
    if (kindOf(cell) === "missing") return Number.NaN;
    const shown = markOf(cell);
    if (shown !== "either") mark ??= shown;
    const chosen = shown === "either" ? settle(cell, column) : (mark ?? ".");
    const value = chosen && parseNumber(cell, chosen);
    if (value === undefined) throw refusal(cell, column, line);
    if (shown) mark ??= chosen;
    return value;
  };
}
