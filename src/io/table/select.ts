// Which columns are meant.
import { InputError, suggest } from "../../core/errors.js";
import { isQuantity } from "./cells.js";
import type { Selection } from "./options.js";
import type { Column, Sheet } from "./sheet.js";

/** The columns that a name or a range "a:c" stands for; undefined if it is neither. */
export function lookUp({ columns }: Sheet, word: string): Column[] | undefined {
  const place = (name: string): number => columns.findIndex((column) => column.name === name.trim());
  const matches = columns.filter(({ name }) => name === word.trim());
  if (matches.length > 0) return matches;
  const [first, last = -1, ...more] = word.split(":").map(place);
  return first >= 0 && last >= first && more.length === 0 ? columns.slice(first, last + 1) : undefined;
}

/** The columns that `words` name, in their order. `option` is who asks. */
export function findColumns(sheet: Sheet, words: readonly string[], option: string): Column[] {
  return words.flatMap((word) => {
    const found = lookUp(sheet, word);
    if (found) return found;
    const names = sheet.columns.map(({ name }) => name);
    throw new InputError(`There is no column "${word}", which the option ${option} names. ${suggest(word, names)}`);
  });
}

/** Names are words and mostly distinct. Repeated words are a variable, which must not vanish unremarked. */
function holdsNames({ sample }: Column, { kindOf }: Sheet): boolean {
  const words = sample.filter((cell) => kindOf(cell) === "text" && !isQuantity(cell));
  return 2 * new Set(words).size > sample.length && !sample.some((cell) => kindOf(cell) === "number");
}

function findRowNames(sheet: Sheet, free: readonly Column[]): Column | undefined {
  const { columns, settings } = sheet;
  const { rowNames } = settings;
  if (typeof rowNames === "string") return findColumns(sheet, [rowNames], "rowNames")[0];
  if (rowNames !== undefined) return rowNames ? columns[0] : undefined;
  if (columns.length === 1) return undefined;
  // In a row or two, a word further along is as likely to be a mistake.
  const eligible = (column: Column): boolean => column === columns[0] || column.sample.length > 2;
  return free.find((column) => column.index || (eligible(column) && holdsNames(column, sheet)));
}

export interface Roles {
  /** The columns of the main matrix. */
  main: Column[];
  rowNames: Column | undefined;
}

/** Shares out the columns. Those that are `taken` serve another purpose, and join the matrix only if asked for. */
export function assignRoles(sheet: Sheet, { columns, exclude = [] }: Selection, taken: readonly Column[]): Roles {
  const asked = columns && findColumns(sheet, columns, "columns");
  const excluded = new Set(findColumns(sheet, exclude, "exclude"));
  const spoken = new Set([...(asked ?? []), ...excluded, ...taken]);
  const free = sheet.columns.filter((column) => !spoken.has(column));
  const rowNames = findRowNames(sheet, free);
  const main = asked?.filter((column) => !excluded.has(column)) ?? free.filter((column) => column !== rowNames);
  return { main, rowNames };
}
