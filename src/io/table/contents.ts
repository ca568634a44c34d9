// What a column holds, by its first cells.
import { listed } from "../../core/listed.js";
import { isQuantity, isTruth } from "./cells.js";
import { isDate } from "./dates.js";
import type { Column, Sheet } from "./sheet.js";

/** Enough to tell dates from words. */
const DATES_TRIED = 20;
/** Words may have a few numbers among them, as remarks do, up to this share. */
const STRAY_NUMBERS = 0.1;

/** Whether a column has words, and no number. */
export function holdsText({ sample }: Column, { kindOf }: Sheet): boolean {
  return !sample.some((cell) => kindOf(cell) === "number") && sample.some((cell) => kindOf(cell) === "text");
}

/** pandas has a word of its own for a missing time. */
export function isAbsentDate(cell: string, { kindOf }: Sheet): boolean {
  return kindOf(cell) === "missing" || cell.trim() === "NaT";
}

/** Whether most of a column is dates. Such as 20240131 count if `compact`, and then only if all of it reads so. */
export function holdsDates({ sample }: Column, sheet: Sheet, compact = false): boolean {
  const { kindOf, settings } = sheet;
  const cells = sample.filter((cell) => !isAbsentDate(cell, sheet));
  const tried = cells.slice(0, DATES_TRIED);
  const words = tried.filter((cell) => kindOf(cell) === "text");
  if (words.length > 0) return 2 * words.filter(isDate).length > tried.length;
  return (compact || settings.dateOrder === "ymd") && cells.length > 0 && cells.every(isDate);
}

/** "None" means a missing number, but among words it is one more, as in None, Low and High. */
export function isAbsentWord(cell: string, { kindOf, settings }: Sheet): boolean {
  return kindOf(cell) === "missing" && (cell.trim() !== "None" || settings.missing?.includes("None") === true);
}

/** Whether a column is words or TRUE and FALSE, and not numbers that are spelt badly, such as 5% or <0.1. */
export function holdsWords({ sample }: Column, sheet: Sheet): boolean {
  const { kindOf } = sheet;
  if (sample.filter((cell) => kindOf(cell) === "number").length > STRAY_NUMBERS * sample.length) return false;
  const cells = sample.filter((cell) => !isAbsentWord(cell, sheet));
  const isNumeric = (cell: string): boolean => kindOf(cell) === "number" || (isQuantity(cell) && !isTruth(cell));
  const [numbers, words] = [cells.filter(isNumeric), cells.filter((cell) => !isNumeric(cell))];
  if (numbers.length === 0) return words.length > 0;
  return numbers.length <= STRAY_NUMBERS * cells.length && new Set(numbers).size < new Set(words).size;
}

/** Whether a column's words sort the rows into groups, which identifiers, remarks and dates do not. */
export function holdsCategories(column: Column, sheet: Sheet): boolean {
  if (!holdsWords(column, sheet) || holdsDates(column, sheet)) return false;
  const words = column.sample.filter((cell) => !isAbsentWord(cell, sheet)).map((cell) => cell.trim());
  // Words in fewer than half of the rows are remarks.
  return 2 * words.length >= column.sample.length && new Set(words).size <= Math.max(2, words.length / 2);
}

/** The warning, if any is due, for columns of words that are left out unasked. */
export function setAside(columns: readonly Column[]): string[] {
  if (columns.length === 0) return [];
  const names = listed(columns.map(({ name }) => name));
  const [subject, object] = columns.length > 1 ? ["hold words, and are", "them"] : ["holds words, and is", "it"];
  return [`${names} ${subject} set aside. List ${object} in the option exclude if that is meant.`];
}
