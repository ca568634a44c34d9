// What a model gives to the playground. The page, the worker and the code to copy all follow from it.
import type * as plots from "../plot/index.js";
import type { Call, Options, Range } from "./ranges.js";

export type Scalar = string | number | boolean;
export type Verb = "fit" | "path" | "tune";

/** An option that is filled from columns of the file. */
export interface Role {
  option: string;
  label: string;
  /** One column, at most one, any number, or all that no other role has. */
  takes: "one" | "optional" | "many" | "rest";
}

/** An option with a few values, of which the first is the default. */
export interface Setting {
  option: string;
  label: string;
  /** `undefined` leaves the option out. Two booleans make a checkbox. */
  choices: readonly (readonly [value: Scalar | undefined, label: string])[];
  /** Only `tune` takes it. */
  tuning?: true;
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
  verb: Verb;
  plot: Exclude<keyof typeof plots, "plot" | "plotMatrix">;
  /** The plot takes the data after the result. */
  overData?: true;
  options?: Readonly<Record<string, Scalar>>;
}

export interface Example {
  file: string;
  about: string;
  columns?: Readonly<Record<string, string[]>>;
  settings?: Readonly<Record<string, Scalar>>;
}

export interface Model {
  caption: string;
  question: string;
  example: Example;
  roles: readonly Role[];
  /** It takes cells, each with a target gene, and so can read an h5ad file. */
  cells?: true;
  settings: readonly Setting[];
  sliders: readonly Slider[];
  views: readonly View[];
  /** The span of each slider, for these data and settings. */
  ranges(options: Options, call: Call): Promise<Record<string, Range>>;
}
