// What a model gives to the command line.

import type { Checked, Schema } from "../core/schema.js";
import type { AnySaved } from "../io/saved.js";
import type { ResultTable } from "../io/table/write.js";
import type { Outcome } from "../run/results.js";
import type { Inputs, Request, Values } from "./request.js";

export const VERBS = ["fit", "path", "tune"] as const;
export type Verb = (typeof VERBS)[number];

export interface Predictor<Fit> {
  options: Schema;
  /** The option that FILE is. */
  main: string;
  /** For each option that is data, the columns that the fit was made with, if they had names. */
  columns(fit: Fit): Record<string, readonly string[] | undefined>;
  predict(fit: Fit, input: never): ResultTable;
}

/** What is about to run. */
export interface Plan<Extras> {
  verb: Verb;
  values: Values;
  extras: Extras;
}

export interface CommandModel<Fit extends Outcome = Outcome, Extras extends Schema = Schema> {
  name: AnySaved["model"];
  /** The question that it answers, in a line. */
  about: string;
  library: Record<Verb, (input: never) => unknown>;
  schemas: Record<`${Verb}Options`, Schema>;
  /** Flags that are not passed to the library. For their help, export them from command.ts as `extraOptions`. */
  extras?: Extras;
  /** The option that FILE is. */
  main: string;
  /** What FILE is, where `main` does not say it all. */
  file?: string;
  /** Reads the data, where FILE may be more than a table. */
  gather?(request: Request): Promise<Inputs>;
  /** The natural table, where the extra flags change it. */
  table?(fit: Fit, extras: Checked<Extras>): ResultTable;
  /** Checks the plan before any work, and returns a writer if `path` asks for a format other than CSV. */
  writer?(path: string, plan: Plan<Checked<Extras>>): ((table: ResultTable) => string) | undefined;
  /** A file of examples/ with the flags that every verb needs, and what each verb adds. */
  example: { data: string } & Partial<Record<Verb, string>>;
  /** What a fit has found, such as { edge: 12 }. `rows` are those of its table. */
  tally(fit: Fit, rows: readonly unknown[]): Record<string, number>;
  /** The heading of the list in a summary. */
  heading: string;
  /** What a summary lists, where that is not the top of the natural table. */
  preview?(fit: Fit, table: ResultTable): ResultTable;
  /** More lines for a summary. */
  remarks?(fit: Fit): string[];
  predictor?: Predictor<Fit>;
}
