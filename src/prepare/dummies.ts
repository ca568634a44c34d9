// Columns of words as dummies: a column of 0 and 1, named like "sex=M", for each level but the first.
import { describe, InputError } from "../core/errors.js";
import { listed } from "../core/listed.js";
import { type Categorical, cellLabel, column, label, type Matrix, withNames } from "../core/matrix.js";
import { group, list, text } from "../core/rules.js";
import { required } from "../core/schema.js";
import { matchColumns } from "../core/shapes.js";

/** A column of words, as a fit remembers it. */
export interface Category {
  name: string;
  /** In sorted order. The first is the reference, against which each of the others has a dummy. */
  levels: string[];
}

/** A column with more levels than this, and than half its rows, identifies the rows and does not group them. */
const MANY_LEVELS = 10;

/** Programs spell true and false in several ways. */
const spelling = (word: string): string => (/^(true|false)$/i.test(word) ? word.toLowerCase() : word);

/** A lone level keeps its constant dummy, so that no column vanishes. */
const dummied = (levels: readonly string[]): readonly string[] => (levels.length > 1 ? levels.slice(1) : levels);

export function dummyNames({ name, levels }: Category): string[] {
  return dummied(levels).map((level) => `${name}=${level}`);
}

/** The columns that a fit was given, from those that it has. */
export function givenColumns(names: readonly string[] | undefined, categories: readonly Category[] = []) {
  const owners = new Map(
    categories.flatMap((each) => dummyNames(each).map((dummy, k) => [dummy, k ? [] : [each.name]])),
  );
  return names?.flatMap((name) => owners.get(name) ?? [name]);
}

/** Column j as words. Where the levels look like numbers, new data may hold them as such. */
function wordsIn(x: Categorical, j: number): string[] {
  return Array.from(column(x, j), (code) => x.levels?.[j]?.[code] ?? String(code));
}

/** `categories` has an entry for each column that is to be replaced by its dummies. */
function expand(
  option: string,
  x: Categorical,
  names: readonly string[],
  categories: (Category | undefined)[],
): Matrix {
  const { rows } = x;
  const colNames = categories.flatMap((category, j) => (category ? dummyNames(category) : [names[j]]));
  const cols = colNames.length;
  const data = new Float64Array(rows * cols);
  let next = 0;
  for (const [j, category] of categories.entries()) {
    if (!category) {
      for (let i = 0; i < rows; i++) data[i * cols + next] = x.data[i * x.cols + j];
      next++;
      continue;
    }
    const { levels } = category;
    const width = dummied(levels).length;
    const places = new Map(levels.map((level, k) => [spelling(level), k + width - levels.length]));
    for (const [i, word] of wordsIn(x, j).entries()) {
      const place = places.get(spelling(word));
      if (place === undefined) {
        throw new InputError(
          `${option} at ${cellLabel(x, i, j)} is ${describe(word)}, which the fit has not seen. It knows ${listed(levels)}.`,
        );
      }
      if (place >= 0) data[i * cols + next + place] = 1;
    }
    next += width;
  }
  return withNames({ rows, cols, data }, x.rowNames, colNames);
}

/** Codes data that has no blanks. Only the levels that occur in it count, and their order in it does not. */
export function learnDummies(option: string, x: Categorical): { matrix: Matrix; categories: Category[] } {
  const { levels, ...plain } = x;
  if (!levels?.some(Boolean)) return { matrix: plain, categories: [] };
  const names = x.colNames ?? levels.map((_, j) => String(j));
  const categories = levels.map((words, j) => {
    if (!words) return undefined;
    const spelt = new Map([...new Set(wordsIn(x, j))].sort().map((word) => [spelling(word), word]));
    if (spelt.size > Math.max(MANY_LEVELS, x.rows / 2)) {
      throw new InputError(
        `${option} at column ${label(x.colNames, j)} has ${spelt.size} different words in ${x.rows} rows, ` +
          "which is too many for a category. Leave it out, or give it as numbers.",
      );
    }
    return { name: names[j], levels: [...spelt.keys()].sort().map((key) => spelt.get(key) ?? key) };
  });
  return { matrix: expand(option, x, names, categories), categories: categories.filter((each) => each !== undefined) };
}

const savedCategories = list(group({ name: required(text()), levels: required(list(text())) }));

/** New data with the `count` columns of a fit, coded as its own were. Dummies may also be given as they are. */
export function matchDummies(
  option: string,
  x: Categorical,
  count: number,
  fitted: readonly string[] | undefined,
  remembered: readonly Category[] | undefined,
): Matrix {
  const categories = remembered ? savedCategories.check(remembered, "The fit's categories") : [];
  const given = givenColumns(fitted, categories);
  const uncoded = given?.length === x.cols && (x.levels !== undefined || x.cols !== count);
  const names = x.colNames ?? (uncoded ? given : undefined);
  const found = names?.map((name) => categories.find((each) => each.name === name)) ?? [];
  for (const [j, words] of x.levels?.entries() ?? []) {
    if (!words || found[j] || (names && given && !given.includes(names[j]))) continue;
    throw new InputError(
      `${option} at column ${label(x.colNames, j)} holds words, such as ${describe(words[0])}, where the fit had numbers.`,
    );
  }
  const lacking = categories.find((each) => names && !found.includes(each) && !names.includes(dummyNames(each)[0]));
  if (lacking) throw new InputError(`${option} has no column "${lacking.name}", which the fit was made with.`);
  return matchColumns(option, names && found.some(Boolean) ? expand(option, x, names, found) : x, count, fitted);
}
