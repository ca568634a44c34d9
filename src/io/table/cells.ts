// What a cell's text means.

export type Mark = "." | ",";

/** "Na" is sodium. */
const MISSING = /^(?:|NA|na|-?(?:NaN|nan|NAN)|#?N\/A|n\/a|<NA>|NULL|null|None)$/;
const INFINITE = /^[-+]?(?:inf|infinity|∞)$/i;
export const INTEGER = /^\s*[-+]?\d+\s*$/;
export const PLAIN: Record<Mark, RegExp> = {
  ".": /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?\s*$/,
  ",": /^\s*[-+]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][-+]?\d+)?\s*$/,
};
/** With a separator between thousands. */
const GROUPED: Record<Mark, RegExp> = {
  ".": /^[-+]?[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** The number that a cell spells if `mark` is the decimal mark. */
export function parseNumber(cell: string, mark: Mark): number | undefined {
  const word = cell.trim().replace("−", "-");
  if (PLAIN[mark].test(word)) return Number(word.replace(",", "."));
  const separator = GROUPED[mark].exec(word)?.[1];
  if (separator) return Number(word.replaceAll(separator, "").replace(",", "."));
  if (INFINITE.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  return undefined;
}

/** The decimal mark that a cell proves; "either" for such as 1,234, whose value depends on it. */
export function markOf(cell: string): Mark | "either" | undefined {
  const [point, comma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
  if (point === comma) return undefined;
  return comma === undefined ? "." : point === undefined ? "," : "either";
}

/** Whether the cells count up by one, as the row numbers of R and pandas do. */
export function isCounter(cells: readonly string[]): boolean {
  return cells.length > 1 && cells.every((cell, i) => INTEGER.test(cell) && Number(cell) - i === Number(cells[0]));
}

export function isNumber(cell: string): boolean {
  return PLAIN["."].test(cell) || (parseNumber(cell, ",") ?? parseNumber(cell, ".")) !== undefined;
}

export type Kind = "number" | "missing" | "text";
export type KindOf = (cell: string) => Kind;

/** Sorts cells into kinds, given more words that mean missing. */
export function kinds(missing: readonly string[] = []): KindOf {
  const extra = new Set(missing.map((word) => word.trim()));
  return (cell) => {
    const word = cell.trim();
    if (extra.has(word) || MISSING.test(word)) return "missing";
    return isNumber(word) ? "number" : "text";
  };
}

export function isTruth(cell: string): boolean {
  return /^\s*(?:true|false)\s*$/i.test(cell);
}

/** A quantity such as 5%, $3, <0.1, 12 kg or TRUE. It is not a number, but neither is it a name. A date is a name. */
export function isQuantity(cell: string): boolean {
  const word = cell.trim();
  if (isTruth(word)) return true;
  if (/^\d{1,4}([./-])\d{1,2}\1\d{1,4}$/.test(word)) return false;
  return /^[-+−–(<>~='\p{Sc}\s]*(?:\d[\d.,'\s]*[%)\p{Sc}-]?|\d+(?:[.,]\d+\s?|\s)[\p{L}°/]{1,5})$/u.test(word);
}

/** The name of a row or a column that sums up the others. */
export const SUMMARY = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;

/** Text that a spreadsheet would run as a formula. `writeTable` puts an apostrophe before it. */
export const FORMULA = /^'*\s*[=+\-@\t\r]/;

/** A name as it was before it was written. It is a copy: a slice would keep its whole piece of the file alive. */
export function toName(cell: string): string {
  const word = cell.trim();
  return ` ${word}`.slice(word[0] === "'" && FORMULA.test(word) ? 2 : 1);
}
