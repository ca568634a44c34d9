// FILE's columns, shared out among the options.

import { InputError } from "../core/errors.js";
import { listed } from "../core/listed.js";
import type { Rule } from "../core/schema.js";
import { datesOf, readColumns } from "../io/table/columns.js";
import { holdsCategories, holdsDates, holdsWords, setAside } from "../io/table/contents.js";
import { type Dates, toDates } from "../io/table/dates.js";
import { assignRoles, lookUp } from "../io/table/select.js";
import type { Column, Sheet } from "../io/table/sheet.js";
import { likeliestDates, loneDates } from "./dates.js";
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
  warnings: string[];
  spareDates: Record<string, Dates>;
}

const namesOf = (columns: readonly Column[]): string[] => columns.map((column) => column.name);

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
  const { main, words, selection, datesFor, usual = {} } = request;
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
  if (datesFor && words[datesFor] === undefined && !claimed.has(datesFor)) {
    const { main: rest, rowNames } = assignRoles(
      sheet,
      { ...selection, columns: undefined },
      [...claimed.values()].flat(),
    );
    const free = [...(rowNames ? [rowNames] : []), ...rest];
    const dates = loneDates(sheet, free, datesFor, datesFor === main || words[main] !== undefined || free.length > 1);
    if (dates) claimed.set(datesFor, [dates]);
  }
  return claimed;
}

/** Who gets which columns. */
interface Division {
  shares: Map<string, Column[]>;
  rowNames: Column | undefined;
  /** The columns of words that nobody asked for, and that the main matrix cannot hold. */
  aside: Column[];
}

/** What no option claims is the main matrix. */
function divide(sheet: Sheet, request: Request, references: readonly Reference[]): Division {
  const { main, words, selection, schema } = request;
  const claimed = claims(sheet, request, references);
  const { main: left, rowNames } = assignRoles(sheet, selection, [...claimed.values()].flat());
  const isFree = words[main] === undefined && !claimed.has(main);
  const isUsable = (column: Column): boolean =>
    !holdsWords(column, sheet) || (schema[main].reads === "categories" && holdsCategories(column, sheet));
  const aside = isFree && !selection.columns ? left.filter((column) => !isUsable(column)) : [];
  const rest = left.filter((column) => !aside.includes(column));
  const isNeeded = schema[main].required || claimed.size === 0;
  const shares = new Map(isFree && rest.length > 0 ? [[main, rest], ...claimed] : claimed);
  if (isFree && isNeeded && rest.length === 0) {
    const others = aside.length > 0 ? ` These hold words: ${listed(namesOf(aside))}.` : "";
    throw new InputError(`No columns of numbers are left for ${flagOf(main)}.${others}`);
  }
  if (!isFree && selection.columns) throw new InputError(`Give ${flagOf(main)} or --columns, not both.`);
  if (shares.size === 0) throw new InputError(`Nothing in it is used, because ${flagOf(main)} is given too.`);
  return { shares, rowNames, aside };
}

export function readShares(sheet: Sheet, request: Request, references: readonly Reference[]): Shares {
  const { schema, datesFor } = request;
  const { shares, rowNames, aside } = divide(sheet, request, references);
  const isDated = (name: string, [column]: readonly Column[]): boolean =>
    schema[name].reads === "dates" && holdsDates(column, sheet, name === datesFor);
  const worded = [...shares].filter(
    ([name, columns]) => schema[name].forms.includes("labels") || isDated(name, columns),
  );
  const numeric = [...shares].filter(([name]) => !worded.some(([other]) => other === name));
  const several = worded.find(([, columns]) => columns.length > 1);
  if (several) throw new InputError(`${flagOf(several[0])} needs one column, but has ${several[1].length}.`);
  const takesDates = Object.values(schema).some(({ reads }) => reads === "dates");
  const spare = [...(rowNames ? [rowNames] : []), ...aside].filter((column) => takesDates && holdsDates(column, sheet));
  const read = readColumns(sheet, {
    matrices: numeric.map(([, columns]) => columns),
    categories: numeric.flatMap(([name, columns]) =>
      schema[name].reads === "categories" ? columns.filter((column) => holdsWords(column, sheet)) : [],
    ),
    texts: [...worded.map(([, [column]]) => column), ...spare],
    rowNames,
  });

  const values: Values = {};
  for (const [k, [name, columns]] of worded.entries()) {
    const cells = read.texts[k];
    values[name] = isDated(name, columns) ? datesOf(sheet, columns[0], cells, toDates) : withMissing(cells, sheet);
  }
  for (const [k, [name, columns]] of numeric.entries()) {
    // A prediction matches unnamed columns by their order.
    values[name] = request.usual ? read.matrices[k] : { ...read.matrices[k], colNames: namesOf(columns) };
  }
  const firstNames = sheet.settings.transpose ? "header" : "first column";
  const facts = [
    count(read.rows, "row"),
    ...[...shares].map(([name, columns]) => `${name}: ${shortList(namesOf(columns))}`),
    ...(rowNames ? [`row names: ${rowNames.index ? firstNames : rowNames.name}`] : []),
    ...(sheet.hasHeader ? [] : ["no header"]),
    ...(sheet.skipped.length > 0 ? [`passed over ${count(sheet.skipped.length, "line")} under the header`] : []),
    ...(sheet.settings.transpose ? ["transposed"] : []),
  ];
  const spareDates = likeliestDates(sheet, spare, read.texts.slice(worded.length));
  return {
    values,
    rows: read.rows,
    rowNames: read.rowNames,
    facts,
    warnings: [...read.warnings, ...setAside(aside)],
    spareDates,
  };
}
