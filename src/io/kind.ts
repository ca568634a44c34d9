// What `sparsefit/io` knows of one model's fits.

import { isObject } from "../core/convert.js";
import { type Matrix, toRows } from "../core/matrix.js";
import type { Findings } from "../discover/types.js";
import type { Outcome } from "../run/results.js";
import type { ResultTable, Value } from "./table/write.js";

export type Test = (value: unknown) => boolean;

/** What it knows of one model's discoveries. */
export interface DiscoveryKind<Result extends Findings> {
  /** The fields that a loaded finding must have, beside its evidence. */
  finding: { readonly [Field in keyof Result["findings"][number]]?: Test };
  /** The fields that a loaded result must have, beside those of every discovery. Its `fit` is checked as any is. */
  fields: { readonly [Field in keyof Result]?: Test };
  table(result: Result): ResultTable;
}

export interface Kind<Fit extends Outcome, Result extends Findings = never> {
  /** The fields that hold the penalties, which tell a path's fits apart. */
  penalties: readonly (keyof Fit & string)[];
  /** The fields that a loaded fit must have. */
  fields: { readonly [Field in keyof Fit]?: Test };
  /** Sizes that must agree, list by list. */
  sizes(fit: Fit): number[][];
  table(fit: Fit): ResultTable;
  discovery?: DiscoveryKind<Result>;
}

/** The last columns of a table of findings. */
export const EVIDENCE = ["estimate", "standardError", "pValue", "qValue"] as const;

export const INTERCEPT = "(intercept)";

export const isNumber: Test = (value) => typeof value === "number";
export const isText: Test = (value) => typeof value === "string";
export const isVector: Test = (value) => ArrayBuffer.isView(value) || listOf(isNumber)(value);

export function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

export function optional(test: Test): Test {
  return (value) => value === undefined || test(value);
}

/** The first of `fields` that `value` lacks or holds wrongly. */
export function faultyField(value: unknown, fields: Readonly<Record<string, Test | undefined>>): string | undefined {
  return Object.keys(fields).find((key) => !isObject(value) || fields[key]?.(value[key]) === false);
}

export function having(fields: Readonly<Record<string, Test | undefined>>): Test {
  return (value) => faultyField(value, fields) === undefined;
}

export const isMatrix: Test = (value) => {
  if (!isObject(value) || !(ArrayBuffer.isView(value.data) && "length" in value.data)) return false;
  const { rows, cols } = value;
  const names = (count: unknown): Test =>
    optional((list) => listOf(isText)(list) && (list as string[]).length === count);
  const counts = [rows, cols].every((count) => Number.isInteger(count) && Number(count) >= 0);
  return (
    counts &&
    value.data.length === Number(rows) * Number(cols) &&
    having({ rowNames: names(rows), colNames: names(cols) })(value)
  );
};

/** A row for each record, and a column for each of `keys`. */
export function tableOf<Key extends string>(
  records: readonly Record<Key, string | number>[],
  ...keys: Key[]
): ResultTable {
  return { columns: keys, rows: records.map((record) => keys.map((key) => record[key])) };
}

/** A name if there is one, or else the index as text. */
export function nameAt(names: readonly string[] | undefined, index: number): string {
  return names?.[index] ?? String(index);
}

/** A matrix under its columns' names, or `stem` and their indices. */
export function matrixTable(matrix: Matrix, stem: string): ResultTable {
  const { cols, colNames } = matrix;
  const columns = colNames ?? Array.from({ length: cols }, (_, j) => (cols === 1 ? stem : `${stem}${j}`));
  return { columns, rows: toRows(matrix) };
}

/** A table with one more column at its left. */
export function headedBy(heading: string, cells: ArrayLike<Value>, { columns, rows }: ResultTable): ResultTable {
  return { columns: [heading, ...columns], rows: rows.map((row, i) => [cells[i], ...row]) };
}

export function columnTable(heading: string, cells: ArrayLike<Value>): ResultTable {
  return { columns: [heading], rows: Array.from(cells, (cell) => [cell]) };
}
