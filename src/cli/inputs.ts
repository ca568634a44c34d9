// FILE and the flags → the object that a model is called with.

import { isObject } from "../core/convert.js";
import { InputError } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import type { Sheet } from "../io/table/sheet.js";
import { openSource } from "../io/table/source.js";
import { concerning, nameOf, readSource } from "./files.js";
import { flagOf } from "./flags.js";
import { count, shortList } from "./format.js";
import { locator } from "./locate.js";
import type { Inputs, Request } from "./request.js";
import { isData, readShares, type Shares } from "./shares.js";
import { readStored, requireFound } from "./stored.js";
import { readValues } from "./values.js";

export const isMatrix = (value: unknown): value is Matrix => isObject(value) && value.data instanceof Float64Array;

/** A vector is one column, or one row of a file of its own. */
function requireOneColumn(name: string, value: unknown, ownFile: boolean): unknown {
  if (!isMatrix(value) || value.cols === 1) return value;
  if (ownFile && value.rows === 1) return value.data;
  const found = value.colNames ? shortList(value.colNames) : count(value.cols, "column");
  throw new InputError(
    `${flagOf(name)} needs one column, but has ${found}.${ownFile ? "" : ` Name it with ${flagOf(name)}.`}`,
  );
}

/** Rows are paired by their order, so the same names in another order would pair the wrong ones. */
function requireSameOrder(name: string, found: readonly string[], expected: readonly string[]): void {
  const at = found.findIndex((row, i) => row !== expected[i]);
  if (at < 0 || found.length !== expected.length) return;
  const known = new Set(expected);
  if (!found.every((row) => known.has(row))) return;
  throw new InputError(
    `${flagOf(name)} has the data's rows in another order: "${found[at]}" is where "${expected[at]}" should be.`,
  );
}

/** Refuses a missing flag before any file is read. */
function requireFlags({ schema, words, file, main, usual, rows, selection }: Request): void {
  const given = (name: string): boolean => words[name] !== undefined;
  const names = Object.keys(schema);
  if (file === undefined && rows === undefined && !names.some((name) => given(name) && isData(schema[name]))) {
    throw new InputError('Name a file of data, or "-" for standard input.');
  }
  if (file === undefined && (selection.columns || selection.exclude)) {
    throw new InputError("--columns and --exclude choose from the main table, and none is named.");
  }
  const absent = names.find((name) => schema[name].required && !given(name) && name !== main && !usual?.[name]);
  if (absent) throw new InputError(`${flagOf(absent)} is required.`);
}

export async function gather(request: Request): Promise<Inputs> {
  const { schema, words, file, settings } = request;
  const { values: literals, references } = readValues(schema, words);
  requireFlags(request);
  const readFile = async (path: string): Promise<Shares & { sheet: Sheet }> => {
    const source = await readSource(path, settings);
    const inSheet = source.sheet === undefined ? [] : [`sheet "${source.sheet}"`];
    try {
      const sheet = openSource(source, settings, request.selection.exclude);
      // A misspelt column must be reported before it is read as part of the main matrix.
      for (const reference of references) requireFound(reference, sheet);
      const shares = readShares(sheet, request, references);
      return { sheet, ...shares, facts: [...inSheet, ...shares.facts] };
    } catch (error) {
      throw error instanceof InputError ? new InputError([...inSheet, error.message].join(": ")) : error;
    }
  };
  const table = file === undefined ? undefined : await concerning(file, () => readFile(file));

  const shared = table?.values ?? {};
  const values = { ...shared, ...literals };
  const warnings = file && table ? table.warnings.map((warning) => `${nameOf(file)}: ${warning}`) : [];
  let rowNames = table?.rowNames;
  for (const reference of references.filter(({ name }) => !(name in shared))) {
    const rows = table?.rows ?? request.rows ?? Object.values(values).find(isMatrix)?.rows ?? 0;
    const stored = await readStored(reference, { ...request, rows });
    if (stored.rowNames && rowNames) requireSameOrder(reference.name, stored.rowNames, rowNames);
    rowNames ??= stored.rowNames;
    for (const warning of stored.warnings ?? []) warnings.push(`${nameOf(reference.word)}: ${warning}`);
    values[reference.name] = stored.value;
  }
  for (const [name, value] of Object.entries(values)) {
    if (schema[name].forms.includes("vector")) values[name] = requireOneColumn(name, value, !(name in shared));
  }

  return {
    values,
    account: file && table ? [`${nameOf(file)}: ${table.facts.join("; ")}`] : [],
    spareDates: table?.spareDates ?? {},
    warnings,
    locate: table ? locator(table.sheet, table.rows, Object.keys(shared)) : (message) => message,
  };
}
