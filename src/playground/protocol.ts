// What the page and its worker say to each other.

import type { H5adOptions } from "../h5ad/index.js";
import type { Progress, Status } from "../index.js";
import type { ReadOptions, ResultTable } from "../io/index.js";
import type { ModelName } from "./catalog.js";
import type { Scalar, View } from "./model.js";
import type { Range } from "./ranges.js";

export interface Source {
  /** Different for every file that is opened, even one of the same name. */
  id: number;
  file: File;
  /** For an h5ad file, the script that reads HDF5: gzipped, in base 64. */
  hdf5?: string;
}

export interface TextColumn {
  name: string;
  /** Its most frequent values, the most frequent first. */
  levels: string[];
  /** The share of its distinct values that name a numeric column. */
  namesColumns: number;
}

/** How to read a table, or an h5ad file. */
export type Format = ReadOptions & H5adOptions;

/** What an h5ad file offers for its options. */
export interface Parts {
  varColumns: readonly string[];
  layers: readonly string[];
}

/** What a file holds. */
export interface Outline {
  rows: number;
  numbers: string[];
  texts: TextColumn[];
  /** The first numeric column never falls, as positions would not. */
  ascending: boolean;
  parts?: Parts;
}

/** How one field of the data is made from the file. */
export type Input =
  | { kind: "table"; options: ReadOptions }
  | { kind: "text"; options: ReadOptions; column: string }
  | { kind: "h5ad"; options: H5adOptions }
  | { kind: "value"; value: string };

/** A model and its data. */
export interface Problem {
  model: ModelName;
  inputs: Record<string, Input>;
  /** Every option that is not data. */
  options: Record<string, Scalar>;
}

/** Everything that decides a result and its plot. The worker runs it, and the page writes it as code. */
export interface Recipe extends Problem {
  view: View;
}

export interface Report {
  svg: string;
  /** Of the fit, or of each fit on a path. */
  statuses: Status[];
  /** The largest gap, or for a model that is not convex the largest residual. */
  bound: { name: "Gap" | "Residual"; value: number };
  objective: number | undefined;
  iterations: number;
  milliseconds: number;
  /** The penalties of the sliders, as the fit has them. */
  penalties: Record<string, number>;
  warnings: string[];
  /** The first rows of the result's table, and the number of them all. */
  table: ResultTable & { count: number };
}

/** Each question's arguments and its answer. */
export interface Questions {
  outline: [{ format: Format }, Outline];
  ranges: [{ problem: Problem }, Record<string, Range>];
  report: [{ recipe: Recipe; width: number }, Report];
  download: [{ recipe: Recipe; what: "result" | "table" }, Blob];
}

export type Kind = keyof Questions;
export type Question<K extends Kind = Kind> = { [Each in K]: { kind: Each } & Questions[Each][0] }[K];
export type Answer<K extends Kind = Kind> = Questions[K][1];

export interface Request {
  /** Left out when the worker already has it. */
  source: Source | undefined;
  question: Question;
}

export type Reply =
  { kind: "progress"; progress: Progress } | { kind: "answer"; answer: Answer } | { kind: "error"; message: string };

/** Equal for two recipes that differ only in how one result is drawn. */
export function workOf({ view, ...problem }: Recipe): string {
  return JSON.stringify([problem, view.verb, view.plot === "plotTrace"]);
}
