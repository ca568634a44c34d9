// Which of a file's first rows are titles, which is the header, and where the data starts.
import { describe, InputError } from "../../core/errors.js";
import { INTEGER, isCounter, type KindOf, parseNumber } from "./cells.js";
import { isDate } from "./dates.js";
import { commonest } from "./delimiter.js";
import { BLANKS, isBlank, type Row, splitCells } from "./lines.js";

/** The top of a file, without its blank rows. */
export interface Sample {
  rows: Row[];
  delimiter: string;
  kindOf: KindOf;
}

export interface Top {
  header: Row | undefined;
  /** The line at which the data starts. */
  start: number;
  /** The number of cells in a row of data. */
  width: number;
}

/** What the bulk of the sample looks like. */
interface Body {
  rows: Row[];
  width: number;
  /** The columns that hold anything. */
  used: number;
  numeric: boolean[];
  kindOf: KindOf;
}

const filled = (row: Row): number => row.cells.filter((cell) => !isBlank(cell)).length;

function bodyOf({ rows, kindOf }: Sample): Body {
  const plain = rows.some((row) => !row.hashed) ? rows.filter((row) => !row.hashed) : rows;
  const withNumbers = plain.filter((row) => row.cells.some((cell) => kindOf(cell) === "number"));
  const pool = withNumbers.length > 0 ? withNumbers : plain;
  const width = commonest(pool.map((row) => row.cells.length)) ?? 1;
  const regular = pool.filter((row) => row.cells.length === width);
  // The first of them may be a header with numbers in it.
  const lower = regular.slice(regular.length > 1 ? 1 : 0);
  const columns = Array.from({ length: width }, (_, j) => lower.map((row) => kindOf(row.cells[j])));
  return {
    rows: lower,
    width,
    used: columns.filter((_, j) => lower.some((row) => !isBlank(row.cells[j]))).length,
    numeric: columns.map((each) => each.includes("number") && count(each, "number") >= count(each, "text")),
    kindOf,
  };
}

function count<T>(values: readonly T[], wanted: T): number {
  return values.filter((value) => value === wanted).length;
}

/** The words and the numbers that a row has over the columns of numbers. A short row is aligned to the right. */
function overNumbers({ cells }: Row, { numeric, width, kindOf }: Body): { words: number; numbers: number } {
  const shift = cells.length === width - 1 ? 1 : 0;
  const found = cells.filter((_, j) => numeric[j + shift] || numeric[j]).map(kindOf);
  return { words: count(found, "text"), numbers: count(found, "number") };
}

/** A title fills one cell, or a few of many. R and pandas leave out the name of the rows' names. */
function isFull(row: Row, { used, width }: Body): boolean {
  const unnamed = isBlank(row.cells[0]) || row.cells.length === width - 1;
  return 2 * filled(row) > used || (unnamed && filled(row) === used - 1);
}

function isData(row: Row, body: Body): boolean {
  const { words, numbers } = overNumbers(row, body);
  return words === 0 && numbers > 0 && (row.cells.length === body.width || !row.cells.some(isText(body)));
}

function isText({ kindOf }: Body): (cell: string) => boolean {
  return (cell) => kindOf(cell) === "text";
}

function unclear(row: Row): InputError {
  return new InputError(
    `Line ${row.line} (${describe(row.text)}) may be the header or a row of data. Say which with the option header.`,
  );
}

/** Whether a row's numbers run as column labels do: 0, 1, 2, or years, or many in increasing order. */
function isLabelRun({ cells }: Row): boolean {
  const values = cells.flatMap((cell) => parseNumber(cell, ".") ?? []);
  if (values.length < 2 || values.some((value, k) => k > 0 && value <= values[k - 1])) return false;
  const [first, step] = [values[0], values[1] - values[0]];
  const even = values.every((value, k) => Number.isInteger(value) && value === first + k * step);
  return values.length >= 8 || (even && (values.length >= 4 || first >= 1000 || (first === 0 && step === 1)));
}

/** Whether the first row of numbers is really a header. */
function isNumericHeader(row: Row, body: Body): boolean {
  const { rows, numeric } = body;
  if (rows.includes(row)) return false;
  const counted = isCounter(rows.map(({ cells }) => cells[0]));
  const named = counted || (!numeric[0] && rows.every(({ cells }) => !isBlank(cells[0])));
  if (isBlank(row.cells[0]) && named && filled(row) === body.width - 1) return true;
  if (!isLabelRun(row) || rows.some(isLabelRun)) return false;
  // pandas numbers unnamed columns from 0.
  const fractional = (j: number): boolean => rows.every(({ cells }) => !INTEGER.test(cells[j]));
  if (row.cells.every((cell, j) => cell === String(j) && fractional(j))) return true;
  throw unclear(row);
}

/** Of several full rows of words, the header is the first that does not read as a title. */
function pickHeader(candidates: readonly Row[], sample: Sample, body: Body): Row {
  const last = candidates[candidates.length - 1];
  const hasNumbers = (row: Row): boolean => overNumbers(row, body).numbers > 0;
  const spaced = (row: Row): boolean => row.cells.slice(1).some((cell) => /^ \S/.test(cell));
  const apart = (row: Row): boolean => {
    const between = sample.rows.indexOf(last) - sample.rows.indexOf(row);
    return last.line - row.line > between + row.text.split("\n").length - 1;
  };
  // A row that groups the columns leaves some unnamed, or names them alike.
  const namesEach = ({ cells }: Row): boolean => {
    const names = cells.filter((_, j) => j > 0 && body.numeric[j]);
    return cells.length === body.width && !names.some(isBlank) && new Set(names).size === names.length;
  };
  const groups = (row: Row): boolean =>
    row.cells.length === body.width && !namesEach(row) && candidates.slice(candidates.indexOf(row) + 1).some(namesEach);
  const isTitle = (row: Row): boolean =>
    groups(row) ||
    apart(row) ||
    (hasNumbers(row) && !hasNumbers(last)) ||
    (spaced(row) && !spaced(last)) ||
    (row.cells.length !== last.cells.length && Math.abs(last.cells.length - body.width) <= 1) ||
    filled(row) < filled(last) - 1;
  return candidates.find((row) => !isTitle(row)) ?? last;
}

/** numpy and BED files put "#" before the header. */
function hashedHeader(row: Row | undefined, { delimiter }: Sample, body: Body): Row | undefined {
  const cells = row?.hashed ? splitCells(row.text.replace(/^\s*# ?/, ""), delimiter) : undefined;
  if (!row || cells?.length !== body.width || overNumbers({ ...row, cells }, body).numbers > 0) return undefined;
  // A sentence may have as many words, or as many commas, by chance.
  const prose = body.width === 1 ? /\s/.test(cells[0]) : delimiter === BLANKS && /[:.]( |$)/.test(row.text);
  return prose ? undefined : { ...row, cells };
}

function detectHeader(above: readonly Row[], first: Row | undefined, sample: Sample, body: Body): Row | undefined {
  const candidates = above.filter((row) => !row.hashed && isFull(row, body) && overNumbers(row, body).words > 0);
  if (candidates.length === 0) {
    if (first && isNumericHeader(first, body)) return first;
    return hashedHeader(above[above.length - 1], sample, body);
  }
  const header = pickHeader(candidates, sample, body);
  const { words, numbers } = overNumbers(header, body);
  if (numbers >= words && !isLabelRun(header)) throw unclear(header);
  return header;
}

/** `given` says whether there is a header, if the caller knows. */
export function findTop(sample: Sample, given: boolean | undefined): Top {
  const { rows } = sample;
  const body = bodyOf(sample);
  const { width } = body;
  const full = rows.filter((row) => !row.hashed && isFull(row, body));
  const first = full.find((row) => isData(row, body));
  const above = first ? rows.slice(0, rows.indexOf(first)) : rows;

  let header: Row | undefined;
  const startsWithDate = full[0]?.cells.some(isDate) === true;
  if (given ?? !(body.numeric.includes(true) || startsWithDate)) {
    const words = full.filter((row) => above.includes(row) && row.cells.some(isText(body)));
    header = first && words.length > 0 ? pickHeader(words, sample, body) : full[0];
  } else if (given === undefined) header = detectHeader(above, first, sample, body);
  if (header) return { header, start: header.line + 1, width };

  const start = rows.find(
    (row) => !row.hashed && (full.includes(row) || isData(row, body) || !row.cells.some(isText(body))),
  );
  return { header, start: start?.line ?? 1, width };
}
