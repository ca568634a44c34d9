// Which character separates the cells.
import { InputError, mismatch } from "../../core/errors.js";
import type { Text } from "../text.js";
import { isNumber } from "./cells.js";
import { isDate } from "./dates.js";
import { BLANKS, isBlank, linesOf, rowsOf } from "./lines.js";
import type { SheetSettings } from "./options.js";

const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 1e5;
/** A file of one column is read with a delimiter that it does not hold. */
const NONE = "\0";
const NAMED: Readonly<Record<string, string>> = { tab: "\t", "\\t": "\t", space: BLANKS, comma: ",", semicolon: ";" };

/** The commonest value, or of several the one that reached that count last. */
export function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  let best = values[0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

function sampleLines(text: Text, skip: number): string[] {
  const lines: string[] = [];
  let [line, characters] = [0, 0];
  for (const each of linesOf(text)) {
    if (++line <= skip || isBlank(each) || /^\s*(?:#[\s#]|![A-Za-z]+_)/.test(each)) continue;
    characters += each.length;
    if (lines.push(each) >= SAMPLE_LINES || (characters > SAMPLE_CHARACTERS && lines.length >= 10)) break;
  }
  return lines;
}

/** How the sample looks when it is cut at a delimiter. */
interface Trial {
  rows: string[][];
  /** The usual number of cells in a row. */
  width: number;
  /** The rows that have that many. */
  regular: number;
  numbers: number;
}

function attempt(lines: readonly string[], delimiter: string): Trial {
  const rows: string[][] = [];
  try {
    for (const { cells } of rowsOf(() => [lines.join("\n")], delimiter, 0)) rows.push(cells);
  } catch {
    // The sample may end inside a quote. One that the whole file leaves open is reported later.
  }
  const width = commonest(rows.map((cells) => cells.length)) ?? 1;
  const regular = rows.filter((cells) => cells.length === width);
  return { rows, width, regular: regular.length, numbers: regular.flat().filter(isNumber).length };
}

/** Whether commas that cut most lines in two are the decimal commas of a single column. */
function isOneColumn({ rows }: Trial, decimal: string | undefined): boolean {
  const start = rows.findIndex((cells) => isNumber(cells.join()));
  const body = rows.slice(Math.max(start, 0));
  if (decimal === "." || !body.every((cells) => cells.length === 1 || isNumber(cells.join()))) return false;
  if (decimal === ",") return true;
  if (start <= 0 || rows[start - 1].length > 1) return false;
  // Under one name, "1,5" might also be a row's name and its value. Names do not repeat.
  if (new Set(body.map(([first]) => first)).size < body.length || body.some((cells) => cells.length === 1)) return true;
  throw new InputError(
    `"${body[0].join()}" may be one number or two. Set the option decimal to "," for one, or to "." for two.`,
  );
}

/** A date may hold a space, or a comma and a space. The first line may be a heading. */
function isDatesAlone([first = "", ...rest]: readonly string[]): boolean {
  return rest.length > 0 && rest.every(isDate) && (isDate(first) || !/[,;\t|]/.test(first));
}

function detect(lines: readonly string[], decimal: string | undefined): string {
  if (isDatesAlone(lines)) return NONE;
  const commas = attempt(lines, ",");
  for (const delimiter of ["\t", ";", "|"]) {
    const { width, numbers } = attempt(lines, delimiter);
    // Decimal commas give at most one spurious number for each real one.
    if (width > 1 && (commas.width === 1 || 2 * numbers > commas.numbers)) return delimiter;
  }
  const blanks = attempt(lines, BLANKS);
  const spaced = blanks.width > 1 && blanks.numbers > 0;
  if (commas.width === 1) return spaced ? BLANKS : NONE;
  const lower = blanks.rows.slice(blanks.rows.length >> 1).flat();
  const decimalCommas = lower.every((cell) => !cell.includes(",") || (isNumber(cell) && !cell.endsWith(",")));
  if (spaced && decimalCommas && blanks.regular >= commas.regular) return BLANKS;
  return commas.width === 2 && isOneColumn(commas, decimal) ? NONE : ",";
}

export function chooseDelimiter(text: Text, { delimiter, decimal, skip = 0 }: SheetSettings): string {
  if (delimiter === undefined) return detect(sampleLines(text, skip), decimal);
  if (Object.hasOwn(NAMED, delimiter)) return NAMED[delimiter];
  if (/^[^"\r\n\ufeff]$/.test(delimiter)) return delimiter;
  throw mismatch("The option delimiter", 'one character, "tab" or "space"', delimiter);
}
