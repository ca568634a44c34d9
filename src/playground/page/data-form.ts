// The controls that say how the file is read and fitted. Each changes the state, and then calls `changed`.
import { MODELS } from "../catalog.js";
import type { Role, Setting } from "../model.js";
import type { Outline } from "../protocol.js";
import { checkField, manyField, selectField } from "./fields.js";
import { assign, type Choice, likelyControl, type State } from "./state.js";

const named = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);

function roleField(
  { model }: State,
  file: Outline & Choice,
  { option, label, takes }: Role,
  changed: () => void,
): HTMLElement {
  const value = file.columns[option];
  const change = (names: readonly string[]): void => {
    assign(model, file, option, names);
    changed();
  };
  if (takes === "many" || takes === "rest") return manyField({ option, label, value, change }, file.numbers);
  const none: [undefined, string][] =
    takes === "optional" ? [[undefined, "1, 2, 3, …"]] : value.length === 0 ? [[undefined, "None"]] : [];
  const control = {
    option,
    label,
    value: value[0],
    change: (name?: string) => change(name === undefined ? [] : [name]),
  };
  return selectField<string | undefined>(control, [...none, ...named(file.numbers)]);
}

function cellFields({ source }: State, file: Outline & Choice, changed: () => void): HTMLElement[] {
  const column = file.texts.find(({ name }) => name === file.targets);
  if (!column) return [];
  const choose = (targets: string | undefined, control = likelyControl(file, targets)): void => {
    Object.assign(file, { targets, control });
    changed();
  };
  const option = source.hdf5 ? "targetColumn" : "targets";
  return [
    selectField(
      { option, label: "Each cell's target", value: column.name, change: choose },
      named(file.texts.map(({ name }) => name)),
    ),
    selectField(
      {
        option: "control",
        label: "The controls' label",
        value: file.control,
        change: (label) => choose(column.name, label),
      },
      named(column.levels),
    ),
  ];
}

export function columnFields(state: State, changed: () => void): HTMLElement[] {
  const { file, source, model } = state;
  if (!file) return [];
  const { roles, cells } = MODELS[model];
  return [
    ...(cells ? cellFields(state, file, changed) : []),
    ...(source.hdf5 ? [] : roles.map((role) => roleField(state, file, role, changed))),
  ];
}

/** Controls for `settings`, whose values are kept in `values`. An undefined one is removed. */
export function settingFields(
  settings: readonly Setting[],
  values: Record<string, unknown>,
  changed: () => void,
): HTMLElement[] {
  return settings.map(({ option, label, choices }) => {
    const change = (value: unknown): void => {
      if (value === undefined) delete values[option];
      else values[option] = value;
      changed();
    };
    return typeof choices[0][0] === "boolean"
      ? checkField({ option, label, value: values[option] === true, change })
      : selectField({ option, label, value: values[option], change }, choices);
  });
}

const detected = [undefined, "Detect"] as const;

/** The options of `readTable` that settle an ambiguous file. */
const TABLE_FORMAT: readonly Setting[] = [
  {
    option: "delimiter",
    label: "Delimiter",
    choices: [detected, [",", "Comma"], ["tab", "Tab"], [";", "Semicolon"], ["space", "Spaces"]],
  },
  { option: "decimal", label: "Decimal mark", choices: [detected, [".", "Point"], [",", "Comma"]] },
  { option: "header", label: "First row", choices: [detected, [true, "Names"], [false, "Data"]] },
  {
    option: "skip",
    label: "Lines to skip",
    choices: [detected, ...[1, 2, 3, 4, 5].map((k) => [k, String(k)] as const)],
  },
  { option: "blankLines", label: "Blank lines", choices: [detected, ["skip", "Skip"], ["missing", "Missing values"]] },
];

/** The options of whichever function reads the source. */
export function formatSettings({ source, parts }: State): readonly Setting[] {
  if (!source.hdf5) return TABLE_FORMAT;
  return [
    {
      option: "geneColumn",
      label: "The genes' names",
      choices: [[undefined, "The index of var"], ...named(parts?.varColumns ?? [])],
    },
    { option: "layer", label: "Expression", choices: [[undefined, "X"], ...named(parts?.layers ?? [])] },
  ];
}
