// Which columns are meant.
import { InputError, suggest } from "../../core/errors.js";
import { isCounter, isQuantity } from "./cells.js";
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
  const units = new Set(words.map((word) => word.trim().replace(/^[-+]?\d+(?:[.,]\d+)*(?=[^\d_]+$)/, "")));
  const distinct = 2 * new Set(words).size > sample.length && (units.size > 1 || words.length === 1);
  return distinct && !sample.some((cell) => kindOf(cell) === "number");
}

/** The column of the rows' names, and before it any that only numbers the rows. */
function findRowNames(sheet: Sheet, free: readonly Column[]): Column[] {
  const { columns, settings } = sheet;
  const { rowNames } = settings;
  if (typeof rowNames === "boolean") return rowNames ? [columns[0]] : [];
  const index = free.filter((column) => column.index);
  if (rowNames !== undefined) return [...index, findColumns(sheet, [rowNames], "rowNames")[0]];
  if (columns.length === 1 || index.some(({ sample }) => !isCounter(sample))) return index;
  // In a row or two, a word further along is as likely to be a mistake.
  const eligible = (column: Column): boolean => column === columns[0] || column.sample.length > 2;
  const named = free.find((column) => eligible(column) && holdsNames(column, sheet));
  return named ? [...index, named] : index;
}

export interface Roles {
  /** The columns of the main matrix. */
  main: Column[];
  rowNames: Column | undefined;
}

/** Shares out the columns. Those that are `taken` serve another purpose, and join the matrix only if asked for. */
export function assignRoles(sheet: Sheet, { columns, exclude = [] }: Selection, taken: readonly Column[]): Roles {
  const asked = columns && findColumns(sheet, columns, "columns");
  const excluded = new Set(
    findColumns(
      sheet,
      exclude.filter((word) => !sheet.absent?.includes(word)),
      "exclude",
    ),
  );
  const spoken = new Set([...(asked ?? []), ...excluded, ...taken]);
  const free = sheet.columns.filter((column) => !spoken.has(column));
  const naming = findRowNames(sheet, free);
  const main = asked?.filter((column) => !excluded.has(column)) ?? free.filter((column) => !naming.includes(column));
  return { main, rowNames: naming.at(-1) };
}
