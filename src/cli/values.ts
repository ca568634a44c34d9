// What was typed → the value that the library takes.

import { InputError, mismatch } from "../core/errors.js";
import { type Checked, checkOptions, type Form, type Rule, type Schema } from "../core/schema.js";
import { PLAIN } from "../io/table/cells.js";
import { flagOf, flatten, type Words } from "./flags.js";
import type { Values } from "./request.js";

/** The forms whose value may lie in a file. */
const STORED: readonly Form[] = ["vector", "matrix", "labels", "fit", "json"];

/** An option whose value is still to be fetched: from columns of FILE, or from another file. */
export interface Reference {
  name: string;
  rule: Rule;
  word: string;
}

export function toNumbers(word: string): number[] | undefined {
  const parts = word.split(",");
  return parts.every((part) => PLAIN["."].test(part)) ? parts.map(Number) : undefined;
}

export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not valid JSON: ${(error as Error).message}.`);
  }
}

/** The value that a word spells by itself; undefined if it refers to data. */
function literal(word: string | boolean, { forms, choices }: Rule, name: string): unknown {
  if (typeof word === "boolean" || choices?.includes(word)) return word;
  if (forms.includes("texts")) return word.split(",");
  const numbers = toNumbers(word);
  if (numbers?.length === 1 && forms.includes("number")) return numbers[0];
  if (numbers && forms.includes("numbers")) return numbers;
  if (!forms.includes("text") && /^\s*[[{]/.test(word)) return parseJson(word, name);
  if (forms.some((form) => STORED.includes(form))) return undefined;
  if (forms.includes("numbers")) throw mismatch(name, "numbers with commas between", word);
  return word;
}

/** Checks every value that needs no file, so that a slip is caught before any is read. */
export function readValues(schema: Schema, words: Words): { values: Values; references: Reference[] } {
  const values: Values = {};
  const references: Reference[] = [];
  for (const [path, rule] of flatten(schema)) {
    if (words[path] === undefined) continue;
    const value = literal(words[path], rule, flagOf(path));
    if (value === undefined) {
      references.push({ name: path, rule, word: String(words[path]) });
      continue;
    }
    rule.check(value, flagOf(path));
    const [key, field] = path.split(".");
    values[key] = field ? { ...(values[key] as Values | undefined), [field]: value } : value;
  }
  return { values, references };
}

/** The checked values of a schema that holds no data. */
export function readSettings<S extends Schema>(schema: S, words: Words): Checked<S> {
  return checkOptions(schema, readValues(schema, words).values, "sparsefit");
}
