// What the user has chosen, and the recipe that follows from it.

import type { ReadOptions } from "../../io/index.js";
import { MODELS, type ModelName } from "../catalog.js";
import type { Example, Scalar, View } from "../model.js";
import {
  type Format,
  type Input,
  type Outline,
  type Parts,
  type Problem,
  type Recipe,
  type Source,
  workOf,
} from "../protocol.js";
import type { Range } from "../ranges.js";

/** How the file's columns are used. */
export interface Choice {
  /** The columns of each role. */
  columns: Record<string, readonly string[]>;
  /** For cells: the column of their targets, and the controls' label in it. */
  targets: string | undefined;
  control: string | undefined;
}

export interface State {
  model: ModelName;
  source: Source;
  /** Present if the source is the model's example. */
  example: Example | undefined;
  format: Format;
  /** Kept when the format changes, so that a choice that fails can be undone. */
  parts: Parts | undefined;
  settings: Record<string, Scalar | undefined>;
  view: View;
  /** These two are absent until the worker has found them. */
  file: (Outline & Choice) | undefined;
  ranges: Record<string, Range> | undefined;
  penalties: Record<string, number>;
  /** The work of the last tuning that finished. */
  tuned: string | undefined;
}

export function initialState(model: ModelName, source: Source, example: Example | undefined): State {
  const { settings, views } = MODELS[model];
  const defaults = Object.fromEntries(settings.map(({ option, choices }) => [option, choices[0][0]]));
  return {
    model,
    source,
    example,
    format: {},
    parts: undefined,
    settings: { ...defaults, ...example?.settings },
    view: views[0],
    file: undefined,
    ranges: undefined,
    penalties: {},
    tuned: undefined,
  };
}

export function likelyControl({ texts }: Outline, targets: string | undefined): string | undefined {
  const levels = texts.find(({ name }) => name === targets)?.levels;
  return levels?.find((level) => /control|ctrl|non.?target|^ntc?$/i.test(level)) ?? levels?.[0];
}

/** A first guess: rising positions come first, responses come last, and targets name genes. */
export function likelyChoice({ model, example }: State, outline: Outline): Choice {
  const { roles } = MODELS[model];
  const free = [...outline.numbers];
  const columns = { ...example?.columns };
  const placed = roles.some(({ takes }) => takes === "optional") && outline.ascending && free.length > 1;
  const positions = placed ? free.splice(0, 1) : [];
  for (const { option, takes } of roles) {
    const taken = new Set(Object.values(columns).flat());
    const left = free.filter((name) => !taken.has(name));
    columns[option] ??= takes === "optional" ? positions : takes === "rest" ? left : left.slice(-1);
  }
  const targets = outline.texts.toSorted((a, b) => b.namesColumns - a.namesColumns)[0]?.name;
  return { columns, targets, control: likelyControl(outline, targets) };
}

/** Gives `names` to one role. They leave the others, and what that role gave up joins the rest. */
export function assign(model: ModelName, file: Outline & Choice, option: string, names: readonly string[]): void {
  const [wanted, before] = [new Set(names), file.columns[option]];
  for (const role of MODELS[model].roles) {
    const held = new Set([...file.columns[role.option], ...(role.takes === "rest" ? before : [])]);
    file.columns[role.option] = file.numbers.filter((name) =>
      role.option === option ? wanted.has(name) : held.has(name) && !wanted.has(name),
    );
  }
}

/** Reads `names`: by listing them, or by listing the others if those are fewer. */
function selection({ numbers, texts }: Outline, names: readonly string[]): ReadOptions {
  const chosen = new Set(names);
  const exclude = [...numbers.filter((name) => !chosen.has(name)), ...texts.map(({ name }) => name)];
  return exclude.length === 0 ? {} : exclude.length < names.length ? { exclude } : { columns: names };
}

function inputsOf({ model, source, format }: State, file: Outline & Choice): Record<string, Input> {
  const { roles, cells } = MODELS[model];
  const { targets: column, control: value } = file;
  const inputs: Record<string, Input> = {};
  for (const { option, label, takes } of source.hdf5 ? [] : roles) {
    const names = file.columns[option];
    if (names.length > 0) inputs[option] = { kind: "table", options: { ...format, ...selection(file, names) } };
    else if (takes !== "optional") throw new Error(`${option} has no column. Choose one for “${label}”.`);
  }
  if (!cells) return inputs;
  if (column === undefined || value === undefined) {
    throw new Error(
      "The file needs a column of text that gives each cell's target gene, or says that it is a control.",
    );
  }
  const control: Input = { kind: "value", value };
  if (source.hdf5)
    return {
      source: { kind: "h5ad", options: { ...format } },
      targetColumn: { kind: "value", value: column },
      control,
    };
  const options = { ...format, columns: file.numbers.slice(0, 1), text: [column] };
  return { ...inputs, targets: { kind: "text", options, column }, control };
}

function given(entries: readonly (readonly [string, Scalar | undefined])[]): Record<string, Scalar> {
  return Object.fromEntries(entries.flatMap(([option, value]) => (value === undefined ? [] : [[option, value]])));
}

/** Throws, in words, if a role has no column. */
export function problemOf(state: State, file: Outline & Choice, tuning = false): Problem {
  const settings = MODELS[state.model].settings.filter((setting) => tuning || !setting.tuning);
  const options = given(settings.map(({ option }) => [option, state.settings[option]]));
  return { model: state.model, inputs: inputsOf(state, file), options };
}

export function recipeOf(state: State, file: Outline & Choice, view = state.view): Recipe {
  const problem = problemOf(state, file, view.verb === "tune");
  const held = MODELS[state.model].sliders.filter(({ searchedBy }) => !searchedBy.includes(view.verb));
  const penalties = given(held.map(({ option }) => [option, state.penalties[option]]));
  return { ...problem, options: { ...problem.options, ...penalties, ...view.options }, view };
}

export function tuningView({ model }: State): View {
  return MODELS[model].views.filter(({ verb }) => verb === "tune")[0];
}

/** Whether the last tuning still answers to the data and the options. */
export function isTuned(state: State): boolean {
  const { file, ranges, tuned } = state;
  return Boolean(file && ranges && workOf(recipeOf(state, file, tuningView(state))) === tuned);
}
