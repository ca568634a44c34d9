// FILE's columns, shared out among the options.

import { InputError } from "../core/errors.js";
import type { Rule } from "../core/schema.js";
import { readColumns } from "../io/table/read.js";
import { assignRoles, lookUp } from "../io/table/select.js";
import type { Column, Sheet } from "../io/table/sheet.js";
import { flagOf } from "./flags.js";
import { count, shortList } from "./format.js";
import { withMissing } from "./labels.js";
import type { Request, Values } from "./request.js";
import type { Reference } from "./values.js";

export interface Shares {
  values: Values;
  rows: number;
  rowNames: string[] | undefined;
  /** How the columns were used, in words. */
  facts: string[];
}

export function isData({ forms }: Rule): boolean {
  return forms.some((form) => form === "vector" || form === "matrix" || form === "labels");
}

/** The columns that a flag's word names, if it names nothing else. */
export function columnsNamed(sheet: Sheet, word: string): Column[] | undefined {
  const found = lookUp(sheet, word) ?? word.split(",").flatMap((part) => lookUp(sheet, part) ?? [undefined]);
  return found.every((column) => column !== undefined) ? found : undefined;
}

/** The columns that flags name, and those that an option usually has. */
function claims(sheet: Sheet, request: Request, references: readonly Reference[]): Map<string, Column[]> {
  const { main, words, selection, usual = {} } = request;
  const claimed = new Map<string, Column[]>();
  for (const { name, rule, word } of references) {
    const columns = isData(rule) && columnsNamed(sheet, word);
    if (columns) claimed.set(name, columns);
  }
  for (const [name, names] of Object.entries(usual)) {
    if (!names || words[name] !== undefined || (name === main && selection.columns)) continue;
    const places = new Map(names.map((each, j) => [each, j]));
    const place = (column: Column): number => places.get(column.name) ?? -1;
    const columns = sheet.columns.filter((column) => place(column) >= 0);
    if (columns.length !== names.length) continue;
    // Columns that share a name can only be taken as they come.
    claimed.set(name, places.size < names.length ? columns : columns.sort((a, b) => place(a) - place(b)));
  }
  return claimed;
}

/** What no option claims is the main matrix. */
export function readShares(sheet: Sheet, request: Request, references: readonly Reference[]): Shares {
  const { main, words, selection, schema } = request;
  const claimed = claims(sheet, request, references);
  const { main: rest, rowNames } = assignRoles(sheet, selection, [...claimed.values()].flat());
  const isFree = words[main] === undefined && !claimed.has(main);
  const isNeeded = schema[main].required || claimed.size === 0;
  if (isFree && isNeeded && rest.length === 0)
    throw new InputError(`No columns of numbers are left for ${flagOf(main)}.`);
  if (!isFree && selection.columns) throw new InputError(`Give ${flagOf(main)} or --columns, not both.`);
  const shares = new Map(isFree && rest.length > 0 ? [[main, rest], ...claimed] : claimed);
  if (shares.size === 0) throw new InputError(`Nothing in it is used, because ${flagOf(main)} is given too.`);

  const worded = [...shares].filter(([name]) => schema[name].forms.includes("labels"));
  const numeric = [...shares].filter(([name]) => !schema[name].forms.includes("labels"));
  const several = worded.find(([, columns]) => columns.length > 1);
  if (several) throw new InputError(`${flagOf(several[0])} needs one column, but has ${several[1].length}.`);
  const read = readColumns(sheet, {
    matrices: numeric.map(([, columns]) => columns),
    texts: worded.map(([, [column]]) => column),
    rowNames,
  });

  const namesOf = (columns: readonly Column[]): string[] => columns.map((column) => column.name);
  const values: Values = Object.fromEntries(worded.map(([name], k) => [name, withMissing(read.texts[k], sheet)]));
  for (const [k, [name, columns]] of numeric.entries()) {
    // A prediction matches unnamed columns by their order.
    values[name] = request.usual ? read.matrices[k] : { ...read.matrices[k], colNames: namesOf(columns) };
  }
  const facts = [
    count(read.rows, "row"),
    ...[...shares].map(([name, columns]) => `${name}: ${shortList(namesOf(columns))}`),
    ...(rowNames ? [`row names: ${rowNames.index ? "first column" : rowNames.name}`] : []),
    ...(sheet.hasHeader ? [] : ["no header"]),
  ];
  return { values, rows: read.rows, rowNames: read.rowNames, facts };
}
