// From a file's text, or a workbook's, to the sheet that the options describe.
import { InputError } from "../../core/errors.js";
import type { Text } from "../text.js";
import type { SheetSettings } from "./options.js";
import { openSheet, type Sheet } from "./sheet.js";
import { transposed } from "./transpose.js";

export interface Source {
  text: Text;
  /** How the text is spelt, where it was made from a workbook. */
  known?: Pick<SheetSettings, "delimiter" | "decimal">;
  /** The name of the workbook's sheet. */
  sheet?: string;
}

/** `exclude` is that option, which may name columns that a transposed table is to lose. */
export function openSource(
  { text, known, sheet }: Source,
  settings: SheetSettings,
  exclude?: readonly string[],
): Sheet {
  if (sheet === undefined && settings.sheet !== undefined) {
    throw new InputError("The option sheet is for an Excel workbook, and this is text.");
  }
  if (!settings.transpose) return openSheet(text, { ...settings, ...known });
  // A row of words under the header is then a variable like any other.
  return transposed(
    openSheet(text, { ...settings, ...known, skipAfterHeader: settings.skipAfterHeader ?? 0 }),
    exclude,
  );
}
