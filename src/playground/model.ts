// What a model gives to the playground. The page, the worker and the code to copy all follow from it.
import type { DiscoverySummary, Verb } from "../cli/model.js";
import type { ResultTable } from "../io/index.js";
import type * as plots from "../plot/index.js";
import type { Call, Options, Range } from "./ranges.js";

export type Scalar = string | number | boolean;

/** An option that is filled from columns of the file. */
export interface Role {
  option: string;
  label: string;
  /** One column, at most one, one or more, all that no other role has, or any number in place of those. */
  takes: "one" | "optional" | "many" | "rest" | "instead";
  /** What a column may hold besides numbers. Labels are read as text, whatever they hold. */
  reads: "categories" | "dates" | "labels" | undefined;
  /** What it starts with: columns by their names, dates or else a rising first column, or words that name columns. */
  guess?: RegExp | "positions" | "targets";
  /** The option that names it among the annotations of an h5ad file. */
  annotation?: string;
  /** It is offered only while this setting has this value. */
  when?: readonly [option: string, value: Scalar];
  only?: "discover";
}

/** An option with a few values, of which the first is the default. */
export interface Setting {
  option: string;
  label: string;
  /** `undefined` leaves the option out. Two booleans make a checkbox, and a single value needs no control. */
  choices: readonly (readonly [value: Scalar | undefined, label: string])[];
  /** It is for `discover` alone, for the verbs that have a penalty, or for `tune` alone. */
  only?: "discover" | "penalty" | "tune";
  /** Until the user chooses, it has the value that `discover` settled on. */
  follows?: true;
  /** It says what the data are, and so goes with them. */
  ofData?: true;
}

export interface Slider {
  option: string;
  symbol: string;
  label: string;
  /** The verbs that choose this penalty themselves. */
  searchedBy: readonly Verb[];
}

export interface View {
  label: string;
  /** The verb whose result it draws. */
  verb: Verb;
  plot: Exclude<keyof typeof plots, "plotMatrix">;
  /** The plot takes the data after the result. */
  overData?: true;
  options?: Readonly<Record<string, Scalar>>;
}

export interface Example {
  label: string;
  /** Files of examples/. */
  files: readonly string[];
  about: string;
  columns?: Readonly<Record<string, string[]>>;
}

export interface Discovery extends DiscoverySummary {
  /**
   * The natural table's title, where the answer is something other than the findings, as clusters are. The summary's
   * first remark then leads, and its preview lists the findings.
   */
  natural?: string;
  /** Writes a table of findings that have chromosomes. */
  bed?(table: ResultTable): string;
}

export interface Model {
  caption: string;
  question: string;
  examples: readonly Example[];
  roles: readonly Role[];
  /** It takes cells with their targets, which an h5ad file may hold; or samples in groups, which coverage files may. */
  takes?: "cells" | "samples";
  discovery?: Discovery;
  settings: readonly Setting[];
  sliders: readonly Slider[];
  /** The views of a penalised fit. */
  views: readonly View[];
  /** The span of each slider, for these data and settings. */
  ranges(options: Options, call: Call): Promise<Record<string, Range>>;
}
