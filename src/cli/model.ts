// What a model gives to the command line.

import type { Command } from "commander";
import type { Checked, Schema } from "../core/schema.js";
import type { Findings } from "../discover/types.js";
import type { AnySaved } from "../io/saved.js";
import type { ResultTable } from "../io/table/write.js";
import type { Outcome } from "../run/results.js";
import type { Outputs } from "./options.js";
import type { Inputs, Request, Values } from "./request.js";

type Fitting = "fit" | "path" | "tune";
export type Verb = Fitting | "discover";

export interface Predictor<Fit> {
  options: Schema;
  /** The option that FILE is. */
  main: string;
  /** For each option that is data, the columns that the fit was made with, if they had names. */
  columns(fit: Fit): Record<string, readonly string[] | undefined>;
  /** The option that takes dates, if the fit was made with some. */
  datesFor?(fit: Fit): string | undefined;
  predict(fit: Fit, input: never): ResultTable;
}

/** What is about to run. */
export interface Plan<Extras> {
  verb: Verb;
  values: Values;
  extras: Extras;
}

/** How a verb takes its data and writes its table. */
export interface Handling<Extras extends Schema = Schema> {
  /** The option that FILE is. */
  main: string;
  /** What FILE is, where `main` does not say it all. */
  file?: string;
  /** FILE may be followed by more. */
  manyFiles?: boolean;
  /** Flags that are not passed to the library. For their help, export them from command.ts as `extraOptions`. */
  extras?: Extras;
  /** Reads the data, where FILE may be more than a table. */
  gather?(request: Request): Promise<Inputs>;
  /** Checks the plan before any work, and returns a writer if `path` asks for a format other than CSV. */
  writer?(path: string, plan: Plan<Checked<Extras>>): ((table: ResultTable) => string) | undefined;
}

/** How a discovery is put in words. The playground shares it, so it must import nothing of Node's. */
export interface DiscoverySummary<Result extends Findings = Findings> {
  /** What a finding is, such as "edge". */
  noun: string;
  /** What a summary lists, where that is not the top of the natural table. */
  preview?(result: Result, table: ResultTable): ResultTable;
  /** More lines for a summary. */
  remarks?(result: Result): string[];
}

/** What `discover` adds to a model's command. It is handled as the other verbs are, but for what it says here. */
export interface DiscoveryCommand<Result extends Findings = Findings>
  extends Partial<Handling>,
    DiscoverySummary<Result> {
  /** Its options. Their help is that of `discoverOptions`, in the model's options.ts or its command.ts. */
  schema: Schema;
  run(input: never): Promise<Result>;
  /** Does the whole command, where reading, running and delivering a result is not all. It may call `run`. */
  perform?(job: Run): Promise<void>;
  /** A file of examples/, and flags. Further files of examples/ may follow the first. */
  example: string;
}

export interface CommandModel<Fit extends Outcome = Outcome, Extras extends Schema = Schema> extends Handling<Extras> {
  name: AnySaved["model"];
  /** The question that it answers, in a line. */
  about: string;
  library: Record<Fitting, (input: never) => unknown>;
  schemas: Record<`${Fitting}Options`, Schema>;
  discovery?: DiscoveryCommand;
  /** What `tune` aims at, if not "prediction". */
  tunedFor?: string;
  /** Adds commands of the model's own to the program. */
  addCommands?(program: Command): void;
  /** The natural table, where the extra flags change it. */
  table?(fit: Fit, extras: Checked<Extras>): ResultTable;
  /** A file of examples/ with the flags that every verb needs, and what each verb adds. */
  example: { data: string } & Partial<Record<Fitting, string>>;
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

/** A verb, with all that the command needs to run it. */
export interface Action extends Handling {
  verb: Verb;
  schema: Schema;
  run(input: never): unknown;
  perform?(job: Run): Promise<void>;
  /** Files of examples/, and then flags. */
  example: string;
}

/** A command as it was typed. */
export interface Run {
  model: CommandModel;
  action: Action;
  request: Request;
  outputs: Outputs;
}
