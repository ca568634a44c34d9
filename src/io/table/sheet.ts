// A file whose layout is known, and whose cells are not yet read.
import { describe, InputError } from "../../core/errors.js";
import type { Text } from "../text.js";
import { INTEGER, isNumber, type KindOf, kinds, toName } from "./cells.js";
import { chooseDelimiter } from "./delimiter.js";
import { findTop, type Top } from "./header.js";
import { isBlank, linesOf, type Row, rowsOf } from "./lines.js";
import type { SheetSettings } from "./options.js";
import { findSubheadings } from "./subheadings.js";

const SAMPLE_ROWS = 1000;
const SAMPLE_CELLS = 1e5;

export interface Column {
  /** From the header, or V1, V2 and so on. */
  name: string;
  /** Its place among a row's cells. */
  at: number;
  /** Its first cells. */
  sample: string[];
  /** The header marks it as the rows' names, by leaving it unnamed. */
  index: boolean;
}

export interface Sheet {
  columns: Column[];
  hasHeader: boolean;
  delimiter: string;
  settings: SheetSettings;
  kindOf: KindOf;
  /** The lines under the header that were passed over. */
  skipped: number[];
  /** What was doubtful in finding the layout. */
  warnings: string[];
  /** Words of the option exclude whose columns are already gone. */
  absent?: string[];
  /** A cell as a message shows it. */
  place(line: number, column: Column): string;
  /** An upper bound on the number of rows, which is exact for an ordinary file. */
  capacity(): number;
  /** The rows of data, each with a cell for every column. */
  rows(): Iterable<Row>;
}

const isEmpty = (row: Row): boolean => row.cells.every(isBlank);

/** Holds rows back until `count` more that are not blank have come. */
function* withoutLast(rows: Iterable<Row>, count = 0): Generator<Row> {
  const held: Row[] = [];
  let filled = 0;
  for (const row of rows) {
    held.push(row);
    if (count === 0 || !isEmpty(row)) filled++;
    if (filled <= count) continue;
    yield* held.splice(0, count === 0 ? 1 : held.findIndex((each) => !isEmpty(each)) + 1);
    filled--;
  }
}

export function sampleRows(rows: Iterable<Row>): Row[] {
  const sample: Row[] = [];
  let [plain, cells] = [0, 0];
  for (const row of rows) {
    if (isEmpty(row)) continue;
    sample.push(row);
    plain += row.hashed ? 0 : 1;
    cells += row.cells.length;
    if (plain >= SAMPLE_ROWS || (cells > SAMPLE_CELLS && plain >= 10) || sample.length > SAMPLE_CELLS) break;
  }
  return sample;
}

/** The header's names, one for each cell of a row. R's `write.table` leaves out the first. */
function alignNames(header: Row, width: number, data: readonly Row[]): string[] {
  const names = header.cells.map(toName);
  const spare = (j: number): boolean => data.every(({ cells }) => isBlank(cells[j] ?? ""));
  if (names.length >= width ? names.slice(width).every(isBlank) : names.length === width - 1 && spare(width - 1))
    return names;
  const isName = ({ text, cells: [first] }: Row): boolean =>
    /^\s*"/.test(text) || INTEGER.test(first) || !isNumber(first);
  const distinct = new Set(data.map(({ cells }) => cells[0])).size === data.length;
  if (names.length === width - 1 && distinct && data.every(isName)) return ["", ...names];
  throw new InputError(
    `Line ${header.line} has ${names.length} names, but the rows below have ${width} cells. ` +
      "If it is a title, pass it with the option skip; if the cells are cut wrongly, set the option delimiter.",
  );
}

/** Unnamed columns that hold nothing are margins, except between the columns of a file with no header. */
function findColumns({ header, width }: Top, data: readonly Row[]): Column[] {
  const names = header ? alignNames(header, width, data) : Array.from({ length: width }, () => "");
  const all = Array.from({ length: Math.max(width, names.length) }, (_, at) => ({
    name: names[at] ?? "",
    at,
    sample: data.map(({ cells }) => cells[at] ?? ""),
  }));
  const live = all.filter(({ name, sample }) => name !== "" || !sample.every(isBlank));
  const kept = header || live.length === 0 ? live : all.slice(live[0].at, live[live.length - 1].at + 1);
  return kept.map((column, j) => ({
    ...column,
    name: column.name || `V${j + 1}`,
    index: header !== undefined && j === 0 && kept.length > 1 && /^(|#|Unnamed: 0|\.\.\.1)$/.test(column.name),
  }));
}

/** Below the header, "#" or "!" starts a comment unless it starts the name of a whole row. */
function isComment({ hashed, text, cells }: Row, width: number): boolean {
  return (
    hashed &&
    !(width > 1 && cells.length === width && /^\s*("[#!]|[#!]\S)/.test(text) && !cells.slice(1).every(isBlank))
  );
}

function* dataRows(rows: Iterable<Row>, { start, width }: Top, { blankLines }: SheetSettings): Generator<Row> {
  let blank: Row | undefined;
  let begun = false;
  for (const row of rows) {
    if (row.line < start || isComment(row, width)) continue;
    // pandas writes a missing value in a lone column as "".
    if (!isEmpty(row) || (width === 1 && (blankLines === "missing" || row.text === '""'))) {
      if (blank) {
        throw new InputError(
          `Line ${blank.line} is blank, which in a file of one column may be a missing value. ` +
            'Set the option blankLines to "missing" or "skip".',
        );
      }
      begun = true;
      yield row;
    } else if (width === 1 && begun && blankLines === undefined) blank ??= row;
  }
}

/** Requires each row to reach the last column, and to have nothing outside the columns. */
function* wholeRows(rows: Iterable<Row>, columns: readonly Column[]): Generator<Row> {
  const places = new Set(columns.map(({ at }) => at));
  const needed = columns[columns.length - 1].at + 1;
  for (const row of rows) {
    const { cells } = row;
    const exact = cells.length === needed && needed === columns.length;
    if (!exact && (cells.length < needed || cells.some((cell, at) => !places.has(at) && !isBlank(cell)))) {
      throw new InputError(
        `Line ${row.line} (${describe(row.text)}) does not line up with the table's ${columns.length} columns: it has ` +
          `${cells.length === 1 ? "1 cell" : `${cells.length} cells`}. To pass over notes, use the option skip or the option skipLast.`,
      );
    }
    yield row;
  }
}

function firstOf(rows: Iterable<Row>, count = 0): Row[] {
  const first: Row[] = [];
  if (count > 0) for (const row of rows) if (first.push(row) === count) break;
  return first;
}

function countLines(text: Text, start: number, width: number): number {
  let [line, found] = [0, 0];
  // A row needs a delimiter for each cell but one, so short lines cannot inflate the count.
  for (const each of linesOf(text)) if (++line >= start) found += Math.min(1, (each.length + 1) / width);
  return Math.ceil(found);
}

/** Excel takes a first line such as sep=; to name the delimiter. */
function withSeparatorLine(text: Text, settings: SheetSettings): SheetSettings {
  const [first = ""] = linesOf(text);
  const stated = /^"?sep=([^"])"?$/.exec(first)?.[1];
  return stated ? { ...settings, delimiter: settings.delimiter ?? stated, skip: settings.skip || 1 } : settings;
}

export function openSheet(text: Text, given: SheetSettings): Sheet {
  const settings = withSeparatorLine(text, given);
  const delimiter = chooseDelimiter(text, settings);
  const allRows = (): Iterable<Row> => withoutLast(rowsOf(text, delimiter, settings.skip ?? 0), settings.skipLast);
  const kindOf = kinds(settings.missing);
  const sample = sampleRows(allRows());
  if (sample.length === 0) throw new InputError("The file is empty.");
  const found = findTop({ rows: sample, delimiter, kindOf }, settings.header);
  const { rows: passed, warnings } =
    found.header && settings.skipAfterHeader === undefined
      ? findSubheadings([...dataRows(sample, found, settings)], kindOf)
      : { rows: firstOf(dataRows(allRows(), found, settings), settings.skipAfterHeader), warnings: [] };
  const top = { ...found, start: (passed.at(-1)?.line ?? found.start - 1) + 1 };
  const below = passed.length > 0 ? sampleRows(dataRows(allRows(), top, settings)) : sample;
  const data = [...dataRows(below, top, settings)];
  const columns = findColumns(top, data);
  if (data.length === 0 || columns.length === 0) throw new InputError("The file has no rows of data.");
  return {
    columns,
    hasHeader: top.header !== undefined,
    delimiter,
    settings,
    kindOf,
    skipped: passed.map(({ line }) => line),
    warnings,
    place: (line, { name }) => `Line ${line}, column "${name}"`,
    capacity: () => countLines(text, top.start, columns.length),
    rows: () => wholeRows(dataRows(allRows(), top, settings), columns),
  };
}
