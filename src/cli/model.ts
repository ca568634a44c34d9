// What a model gives to the command line.
import type { Schema } from "../core/schema.js";
import type { AnySaved } from "../io/saved.js";
import type { ResultTable } from "../io/table/write.js";
import type { Outcome } from "../run/results.js";

export const VERBS = ["fit", "path", "tune"] as const;
export type Verb = (typeof VERBS)[number];

/** Options by their names in the library. */
export type Values = Record<string, unknown>;

export interface Predictor<Fit> {
  options: Schema;
  /** The option that FILE is. */
  main: string;
  /** For each option that is data, the columns that the fit was made with, if they had names. */
  columns(fit: Fit): Record<string, readonly string[] | undefined>;
  predict(fit: Fit, input: never): ResultTable;
}

export interface CommandModel<Fit extends Outcome = Outcome> {
  name: AnySaved["model"];
  /** The question that it answers, in a line. */
  about: string;
  library: Record<Verb, (input: never) => unknown>;
  schemas: Record<`${Verb}Options`, Schema>;
  /** The option that FILE is. */
  main: string;
  /** A file of examples/ with the flags that every verb needs, and what each verb adds. */
  example: { data: string } & Partial<Record<Verb, string>>;
  /** What a fit has found, such as { edges: 12 }. */
  tally(fit: Fit): Record<string, number>;
  /** The heading of the list in a summary. */
  heading: string;
  /** What a summary lists, where that is not the top of the natural table. */
  preview?(fit: Fit): ResultTable;
  /** More lines for a summary. */
  remarks?(fit: Fit): string[];
  predictor?: Predictor<Fit>;
}
