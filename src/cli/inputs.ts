// FILE and the flags → the object that a model is called with.
import { isObject } from "../core/convert.js";
import { InputError } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import type { Rule, Schema } from "../core/schema.js";
import type { Selection, SheetSettings } from "../io/table/options.js";
import { readColumns } from "../io/table/read.js";
import { assignRoles, lookUp } from "../io/table/select.js";
import { type Column, openSheet, type Sheet } from "../io/table/sheet.js";
import { concerning, nameOf, readBytes } from "./files.js";
import { flagOf, type Words } from "./flags.js";
import { count, shortList } from "./format.js";
import type { Values } from "./model.js";
import { readStored } from "./stored.js";
import { type Reference, readValues } from "./values.js";

export interface Request {
  model: string;
  schema: Schema;
  words: Words;
  file: string | undefined;
  /** The option that FILE is. */
  main: string;
  selection: Selection;
  settings: SheetSettings;
  /** The columns of FILE to use for an option that was not given, if FILE has them all. */
  usual?: Record<string, readonly string[] | undefined>;
}

export interface Inputs {
  values: Values;
  /** How FILE was read, in words. */
  account: string[];
  /** A message about a row of FILE, with the row's line in place of its index. */
  locate(message: string): string;
}

const isMatrix = (value: unknown): value is Matrix => isObject(value) && value.data instanceof Float64Array;
const isData = ({ forms }: Rule): boolean => forms.includes("vector") || forms.includes("matrix");

/** The columns that a flag's word names, if it names nothing else. */
function columnsNamed(sheet: Sheet, word: string): Column[] | undefined {
  const found = lookUp(sheet, word) ?? word.split(",").flatMap((part) => lookUp(sheet, part) ?? [undefined]);
  return found.every((column) => column !== undefined) ? found : undefined;
}

/** The columns that each option takes from FILE. What is left over is the main matrix. */
function shareOut(sheet: Sheet, request: Request, references: readonly Reference[]) {
  const { main, words, selection, usual = {} } = request;
  const shares = new Map<string, Column[]>();
  for (const { name, rule, word } of references) {
    const columns = isData(rule) && columnsNamed(sheet, word);
    if (columns) shares.set(name, columns);
  }
  for (const [name, names] of Object.entries(usual)) {
    if (words[name] !== undefined || (name === main && selection.columns)) continue;
    const wanted = new Set(names);
    const columns = sheet.columns.filter((column) => wanted.has(column.name));
    if (names && columns.length === names.length) shares.set(name, columns);
  }
  const roles = assignRoles(sheet, selection, [...shares.values()].flat());
  if (words[main] === undefined && !shares.has(main)) {
    if (roles.main.length === 0) throw new InputError(`No columns of numbers are left for ${flagOf(main)}.`);
    shares.set(main, roles.main);
  } else if (selection.columns) throw new InputError(`Give ${flagOf(main)} or --columns, not both.`);
  if (shares.size === 0) throw new InputError(`Nothing in it is used, because ${flagOf(main)} is given too.`);
  return { shares, rowNames: roles.rowNames };
}

function readShares(sheet: Sheet, request: Request, references: readonly Reference[]) {
  const { shares, rowNames } = shareOut(sheet, request, references);
  const { matrices } = readColumns(sheet, { matrices: [...shares.values()], texts: [], rowNames });
  const values: Values = {};
  const facts = [count(matrices[0].rows, "row")];
  for (const [k, [name, columns]] of [...shares].entries()) {
    const names = columns.map((column) => column.name);
    // A prediction matches unnamed columns by their order.
    values[name] = sheet.hasHeader || request.usual ? matrices[k] : { ...matrices[k], colNames: names };
    facts.push(`${name}: ${shortList(names)}`);
  }
  if (rowNames) facts.push(`row names: ${rowNames.index ? "first column" : rowNames.name}`);
  if (!sheet.hasHeader) facts.push("no header");
  return { values, facts };
}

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
function requireSameOrder(values: Values): void {
  const named = Object.entries(values).flatMap(([name, value]) =>
    isMatrix(value) && value.rowNames ? [{ name, rows: value.rowNames }] : [],
  );
  for (const { name, rows } of named.slice(1)) {
    const [first] = named;
    const at = rows.findIndex((row, i) => row !== first.rows[i]);
    const known = new Set(at < 0 || rows.length !== first.rows.length ? [] : first.rows);
    if (!rows.every((row) => known.has(row))) continue;
    throw new InputError(
      `${flagOf(name)} has the rows of ${flagOf(first.name)} in another order: "${rows[at]}" is where "${first.rows[at]}" should be.`,
    );
  }
}

function lineOf(sheet: Sheet, row: number): number | undefined {
  let index = 0;
  for (const { line } of sheet.rows()) if (index++ === row) return line;
  return undefined;
}

export async function gather(request: Request): Promise<Inputs> {
  const { model, schema, words, file, settings, main } = request;
  const { values: literals, references } = readValues(schema, words);
  const [absent] = Object.entries(schema).filter(
    ([name, rule]) => rule.required && words[name] === undefined && name !== main && !request.usual?.[name],
  );
  if (absent) throw new InputError(`${flagOf(absent[0])} is required.`);
  if (file === undefined && !Object.keys(words).some((name) => schema[name] && isData(schema[name]))) {
    throw new InputError(`Name a file of data, or "-" for standard input.`);
  }

  const table =
    file === undefined
      ? undefined
      : await concerning(file, async () => {
          const sheet = openSheet(await readBytes(file), settings);
          return { sheet, name: nameOf(file), ...readShares(sheet, request, references) };
        });
  const shared = table?.values ?? {};
  const values = { ...shared, ...literals };
  for (const reference of references.filter(({ name }) => !(name in shared))) {
    values[reference.name] = await readStored(reference, { model, settings, sheet: table?.sheet });
  }
  requireSameOrder(values);
  for (const [name, value] of Object.entries(values)) {
    const { forms } = schema[name];
    if (forms.includes("vector") && !forms.includes("matrix"))
      values[name] = requireOneColumn(name, value, !(name in shared));
  }

  return {
    values,
    account: table ? [`${table.name}: ${table.facts.join("; ")}`] : [],
    locate: (message) =>
      message.replace(/^(\w+) at row (\d+)/, (whole, name: string, row: string) =>
        table && name in shared ? `${name} at line ${lineOf(table.sheet, Number(row))}` : whole,
      ),
  };
}
