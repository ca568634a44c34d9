// What the worker needs of the user's files, whatever their kind.
import { count } from "../../cli/format.js";
import type { Column, Format, Outline, Parts, Problem } from "../protocol.js";
import type { Options } from "../ranges.js";

/** A value, and the code that makes it in Node. */
export interface Datum {
  value: unknown;
  code: string;
}

export interface Data {
  values: Options;
  /** What was doubtful in the reading. */
  warnings: string[];
  /** The same as a script: what it imports from where, the lines that open the files, and the fields of `data`. */
  script: { reader: [name: string, from: string]; opening: string[]; fields: string[] };
  /** A message about a row, with the row's line in place of its index. */
  locate?(message: string): string;
}

export interface Opened {
  parts(): Promise<Parts>;
  outline(format: Format): Promise<Outline>;
  read(problem: Pick<Problem, "format" | "inputs">): Promise<Data>;
}

const MAX_LEVELS = 300;

/** What a column's words come to. `variables` are the names that they may be among. */
export function levelsOf(
  words: readonly (string | null)[],
  variables: ReadonlySet<string>,
): Pick<Column, "levels" | "namesColumns"> {
  const counts = new Map<string, number>();
  for (const word of words) if (word) counts.set(word, (counts.get(word) ?? 0) + 1);
  const levels = [...counts].sort(([, a], [, b]) => b - a).map(([level]) => level);
  const namesColumns = levels.filter((level) => variables.has(level)).length / (levels.length || 1);
  return { levels: levels.slice(0, MAX_LEVELS), namesColumns };
}

/** Such as "1,800 cells and 12 genes". */
export function sizeOf(amounts: Record<string, number>): string {
  return Object.entries(amounts)
    .map(([thing, amount]) => count(amount, thing).replace(/^\d+/, amount.toLocaleString("en")))
    .join(" and ");
}

/** The inputs that the page has spelt out, which no file is read for. */
export function givenValues(inputs: Problem["inputs"]): Options {
  return Object.fromEntries(
    Object.entries(inputs).flatMap(([option, input]) => (input.kind === "value" ? [[option, input.value]] : [])),
  );
}
