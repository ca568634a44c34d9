import { lineOf } from "../io/table/columns.js";
import type { Sheet } from "../io/table/sheet.js";

/** Puts a row's line in place of its index, in a message about one of the `options` that were read from the sheet. */
export function locator(sheet: Sheet, rows: number, options: readonly string[]): (message: string) => string {
  return (message) =>
    message.replace(/^(\w+) at row (\d+)/, (whole, name: string, row: string) =>
      options.includes(name) && !sheet.settings.transpose && Number(row) < rows
        ? `${name} at line ${lineOf(sheet, Number(row))}`
        : whole,
    );
}
