// The rows under a header that are not data: questions, units, tickers and codes.
import { describe } from "../../core/errors.js";
import { INTEGER, isQuantity, type KindOf } from "./cells.js";
import { isDate } from "./dates.js";
import { isBlank, type Row } from "./lines.js";

/** Enough rows to show what the data looks like. */
const TRIED = 20;

export interface Subheadings {
  rows: Row[];
  /** One for each of them that has numbers, and so might be data. */
  warnings: string[];
}

/** `data` is the first rows under the header. */
export function findSubheadings(data: readonly Row[], kindOf: KindOf): Subheadings {
  const typical = data.filter(({ cells }) => cells.some((cell) => kindOf(cell) === "number")).slice(-TRIED);
  const most = (test: (cells: string[]) => boolean): boolean =>
    2 * typical.filter(({ cells }) => test(cells)).length > typical.length;
  const numeric = [...(typical.at(-1)?.cells.keys() ?? [])].filter(
    (j) =>
      most((cells) => kindOf(cells[j] ?? "") !== "text") &&
      typical.some(({ cells }) => kindOf(cells[j] ?? "") === "number"),
  );
  const dated = most(([first]) => kindOf(first) === "text" && isDate(first));
  const overNumbers = ({ cells }: Row): string[] =>
    numeric.map((j) => cells[j] ?? "").filter((cell) => kindOf(cell) !== "missing");
  const hasNumbers = (row: Row): boolean => overNumbers(row).some((cell) => kindOf(cell) === "number");
  const isWhole = (row: Row): boolean => overNumbers(row).every((cell) => INTEGER.test(cell));

  function isSubheading(row: Row): boolean {
    const [first] = row.cells;
    // A date that is mistyped has digits, and is an error of its own.
    if (dated && kindOf(first) === "text") return !isDate(first) && !(hasNumbers(row) && /\d\d/.test(first));
    if (hasNumbers(row))
      return dated && isBlank(first) && isWhole(row) && !typical.some((each) => each !== row && isWhole(each));
    // Over a single column of numbers, a word is as likely to be a bad cell.
    return (dated || numeric.length > 1) && overNumbers(row).some((cell) => !isQuantity(cell));
  }

  const rows = data.slice(
    0,
    Math.max(
      data.findIndex((row) => !isSubheading(row)),
      0,
    ),
  );
  const warnings = rows
    .filter(hasNumbers)
    .map(
      ({ line, text }) =>
        `Line ${line} (${describe(text)}) has no date, as the rows below it have, and is passed over. ` +
        "Set the option skipAfterHeader to the number of rows there that are not data.",
    );
  return { rows, warnings };
}
