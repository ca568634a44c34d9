// What the page and its worker say to each other.
import type { Verb } from "../cli/model.js";
import type { H5adOptions } from "../h5ad/index.js";
import type { Progress, Status } from "../index.js";
import type { ReadOptions, ResultTable } from "../io/index.js";
import type { ModelName } from "./catalog.js";
import type { Scalar, View } from "./model.js";
import type { Range } from "./ranges.js";

export interface Loaded {
  name: string;
  bytes: ArrayBuffer;
}

/** The user's files. They go as bytes, because in WebKit the worker of a page on disk can read no Blob. */
export type Contents =
  | { kind: "table"; file: Loaded }
  | { kind: "coverage"; files: Loaded[] }
  /** A file too large to copy stays on disk. `hdf5` is the script that reads it: gzipped, in base 64. */
  | { kind: "h5ad"; file: Loaded | File; hdf5: string };

/** How to read a table, or an h5ad file. */
export type Format = ReadOptions & H5adOptions;

/** What a file offers for the options of its format. */
export type Parts = { [Option in "sheet" | "layer" | "geneColumn"]?: readonly string[] };

/** A column of a table, or an annotation of an h5ad file's cells. */
export interface Column {
  name: string;
  holds: "numbers" | "categories" | "words";
  /** It can be read as dates. So can some numbers, such as 20240131. */
  dated: boolean;
  /** It names or numbers the rows. */
  naming: boolean;
  /** Its numbers never fall, as positions would not. */
  rising: boolean;
  /** Its most frequent words, the most frequent first. */
  levels: string[];
  /** The share of its distinct words that name a column of numbers. */
  namesColumns: number;
}

/** What the files hold. */
export interface Outline {
  /** Their size and how they were read, in words. */
  account: string;
  columns: Column[];
  /** Coverage files, each with the group that a sample sheet gave it. */
  samples?: { name: string; group: string | undefined }[];
  /** The format of coverage that a lone table is in, if it is in one. */
  coverage?: string | undefined;
}

/** How one field of the data is made. */
export type Input =
  | { kind: "numbers"; columns: readonly string[] }
  | { kind: "labels" | "dates"; column: string }
  | { kind: "value"; value: Scalar | readonly string[] };

/** A model and its data. */
export interface Problem {
  model: ModelName;
  format: Format;
  inputs: Record<string, Input>;
  /** Every option that is not data. */
  options: Record<string, Scalar>;
}

/** Everything that decides a result and its plot. A view of a fit may draw the one that `tune` chose. */
export interface Recipe extends Problem {
  verb: Verb;
  view: View;
}

/** Which of a result's tables to show, and how. */
export interface Listing {
  table: number;
  order: { column: string; descending: boolean } | undefined;
  limit: number;
}

/** How the fits ended: one, those of a path, or the refit of a discovery. */
export interface Ending {
  statuses: Status[];
  /** The largest gap, or for a model that is not convex the largest residual. */
  bound: { name: "Gap" | "Residual"; value: number };
  objective: number | undefined;
  iterations: number;
}

export interface Report {
  /** What a discovery comes to: a sentence, and then any remarks. */
  sentences: string[];
  warnings: string[];
  svg: string;
  /** The first rows of the table that was asked for, the number of them all, and the title of every table. */
  table: ResultTable & { count: number; titles: string[] };
  ending: Ending | undefined;
  milliseconds: number;
  /** The values that the result has for the model's sliders and settings. */
  chosen: Record<string, Scalar>;
  code: string;
}

export type Download = "result" | "table" | "bed";

/** Each question's arguments and its answer. */
export interface Questions {
  parts: [object, Parts];
  outline: [{ format: Format }, Outline];
  ranges: [{ problem: Problem }, Record<string, Range>];
  report: [{ recipe: Recipe; listing: Listing; width: number }, Report];
  download: [{ recipe: Recipe; listing: Listing; what: Download }, string];
}

export type Kind = keyof Questions;
export type Question<K extends Kind = Kind> = { [Each in K]: { kind: Each } & Questions[Each][0] }[K];
export type Answer<K extends Kind = Kind> = Questions[K][1];

export interface Request {
  /** Left out when the worker already has them. */
  contents: Contents | undefined;
  question: Question;
}

export type Reply =
  { kind: "progress"; progress: Progress } | { kind: "answer"; answer: Answer } | { kind: "error"; message: string };

/** Equal for two recipes that differ only in how one result is drawn. */
export function workOf({ view, ...problem }: Recipe): string {
  return JSON.stringify([problem, view.plot === "plotTrace"]);
}
