// The rule for data in which some columns hold words, or true and false.
import { cellsOf, isArrayLike, isObject, type MatrixInput, type Sequence, widthOf } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import { type Categorical, cellLabel, type Matrix } from "../core/matrix.js";
import type { Rule } from "../core/schema.js";

type Word = string | boolean;
type ArrowTable = Extract<MatrixInput, { numRows: number }>;
type Levels = NonNullable<Categorical["levels"]>;

/** One column of words, or a matrix with its levels. Rows and records may hold words too. */
export type WordsInput = Sequence<Word | null | undefined> | Categorical;

const isWord = (cell: unknown): cell is Word => typeof cell === "string" || typeof cell === "boolean";
const isBlank = (cell: unknown): boolean => cell === null || cell === undefined || cell === "" || Number.isNaN(cell);

/** The words of a column by their codes, unless it holds anything else, or measurements that were left as text. */
function wordsOf(rows: number, cell: (i: number) => unknown): Map<string, number> | undefined {
  const codes = new Map<string, number>();
  for (let i = 0; i < rows; i++) {
    const value = cell(i);
    if (isBlank(value)) continue;
    if (!isWord(value)) return undefined;
    if (!codes.has(String(value))) codes.set(String(value), codes.size);
  }
  const numbers = Array.from(codes.keys(), Number);
  const measured = numbers.every(Number.isFinite) && !numbers.every(Number.isInteger);
  return codes.size === 0 || measured ? undefined : codes;
}

/** Any input, as columns that are read by cell. */
interface Columns {
  rows: number;
  keys: string[];
  named: boolean;
  cell(i: number, j: number): unknown;
}

function columnsOf(input: unknown, name: string): Columns | undefined {
  const cells = Array.isArray(input) || widthOf(input) !== undefined ? undefined : cellsOf(input, name);
  const value = cells && !ArrayBuffer.isView(cells) ? Array.from(cells) : input;
  if (Array.isArray(value) && value.length > 0) {
    const rows = value.length;
    if (!value.some(isObject)) return { rows, keys: [""], named: false, cell: (i) => value[i] };
    const named = value.every((row) => isObject(row) && !isArrayLike(row));
    if (!named && !value.every((row) => Array.isArray(row) && row.length === value[0].length)) return undefined;
    const keys = new Set<string>();
    for (const row of named ? value : [value[0]]) for (const key of Object.keys(row)) keys.add(key);
    const listed = [...keys];
    return { rows, keys: listed, named, cell: (i, j) => value[i][listed[j]] };
  }
  if (!isObject(value) || typeof value.getChildAt !== "function" || !isObject(value.schema)) return undefined;
  const table = value as unknown as ArrowTable;
  const keys = table.schema.fields.map((field) => field.name);
  const children = keys.map((_, j) => table.getChildAt(j));
  return { rows: table.numRows, keys, named: true, cell: (i, j) => children[j]?.get(i) };
}

/** The input with codes in place of its words, if it has any. Whatever else is wrong with it is left to be found. */
function encode(value: unknown, name: string): object | undefined {
  const columns = columnsOf(value, name);
  if (!columns) return undefined;
  const { rows, keys, named, cell } = columns;
  const codes = keys.map((_, j) => wordsOf(rows, (i) => cell(i, j)));
  if (!codes.some(Boolean)) return undefined;
  const cols = keys.length;
  const data = Array.from({ length: rows * cols }, (_, k) => {
    const found = cell(Math.floor(k / cols), k % cols);
    return codes[k % cols] ? codes[k % cols]?.get(String(found)) : found;
  });
  const levels = codes.map((each) => each && [...each.keys()]);
  return { rows, cols, data, ...(named && { colNames: keys }), levels };
}

function checkLevels(name: string, matrix: Matrix, given: unknown): Levels {
  const { rows, cols, data } = matrix;
  if (!Array.isArray(given) || given.length !== cols)
    throw mismatch(`${name}.levels`, `an array of length ${cols}`, given);
  return Array.from(given, (words: unknown, j) => {
    if (words === undefined || words === null) return undefined;
    if (!Array.isArray(words) || !words.every((word) => typeof word === "string"))
      throw mismatch(`${name}.levels[${j}]`, "an array of strings", words);
    for (let i = 0; i < rows; i++) {
      const code = data[i * cols + j];
      if (Number.isNaN(code) || code in words) continue;
      throw mismatch(`${name} at ${cellLabel(matrix, i, j)}`, `the index of one of its ${words.length} levels`, code);
    }
    return [...words];
  });
}

/** A rule for a matrix, extended to columns of words. */
export function withCategories<In>(rule: Rule<In, Matrix>): Rule<In | WordsInput, Categorical> {
  return {
    forms: rule.forms,
    reads: "categories",
    check(value, name) {
      const coded = encode(value, name) ?? value;
      const matrix = rule.check(coded, name);
      const levels = isObject(coded) ? coded.levels : undefined;
      return levels === undefined ? matrix : { ...matrix, levels: checkLevels(name, matrix, levels) };
    },
  };
}
