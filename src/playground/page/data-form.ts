// The controls that say how the data are used. Each changes the state, and then calls `changed`.
import { MODELS } from "../catalog.js";
import type { Role, Setting } from "../model.js";
import { make } from "./dom.js";
import { caption, checkField, field, manyField, named, selectField } from "./fields.js";
import { assign, candidates, controlOf, groupsOf, samplesOf, targetLevels } from "./plan.js";
import { optionOf, type Plan, rolesInUse, type State, valueOfSetting } from "./state.js";

function roleField(state: State, plan: Plan, role: Role, changed: () => void): HTMLElement {
  const { label, takes, guess } = role;
  const [option, value] = [optionOf(state, role), plan.shares[role.option]];
  const names = candidates(plan, role).map(({ name }) => name);
  const change = (chosen: readonly string[]): void => {
    assign(state, plan, role.option, chosen);
    changed();
  };
  if (takes !== "one" && takes !== "optional") return manyField({ option, label, value, change }, names);
  const none = [undefined, guess === "positions" ? "1, 2, 3, …" : "None"] as const;
  return selectField<string | undefined>(
    { option, label, value: value[0], change: (name) => change(name === undefined ? [] : [name]) },
    [...(takes === "optional" || value.length === 0 ? [none] : []), ...named(names)],
  );
}

function controlField(plan: Plan, changed: () => void): HTMLElement {
  const change = (control: string | undefined): void => {
    plan.control = control;
    changed();
  };
  const control = { option: "control", label: "The controls' label", value: controlOf(plan), change };
  return selectField(control, named(targetLevels(plan)));
}

export function columnFields(state: State, plan: Plan, changed: () => void): HTMLElement[] {
  return rolesInUse(state).flatMap((role) => [
    roleField(state, plan, role, changed),
    ...(role.guess === "targets" ? [controlField(plan, changed)] : []),
  ]);
}

/** A box for each sample's group. */
export function groupField(plan: Plan, changed: () => void): HTMLElement {
  const groups = groupsOf(plan);
  const rows = samplesOf(plan).map((name, k) => {
    const onchange = (): void => {
      plan.groups.set(name, box.value.trim());
      changed();
    };
    const box = make("input", {
      type: "text",
      id: `groups-${k}`,
      value: groups[k],
      placeholder: "its group",
      onchange,
    });
    return make("label", { className: "pair", title: name }, make("span", {}, name), box);
  });
  return field(
    "groups",
    make("fieldset", {}, make("legend", {}, ...caption("Each sample's group", "groups")), ...rows),
  );
}

export function settingFields(state: State, settings: readonly Setting[], changed: () => void): HTMLElement[] {
  return settings
    .filter(({ choices }) => choices.length > 1)
    .map((setting) => {
      const { option, label, choices } = setting;
      const value = valueOfSetting(state, setting);
      const change = (chosen: typeof value): void => {
        state.settings.set(setting, chosen);
        changed();
      };
      return typeof choices[0][0] === "boolean"
        ? checkField({ option, label, value: value === true, change })
        : selectField({ option, label, value, change }, choices);
    });
}

/** The files in words, with the columns that the model has no use for. */
export function aboutFiles(state: State): (Node | string)[] {
  const { source, plan, model } = state;
  if (source.example) return [source.example.about];
  if (!plan) return [];
  const { roles, takes } = MODELS[model];
  const usable = new Set(roles.flatMap((role) => (role.reads === "labels" ? [] : candidates(plan, role))));
  const used = new Set(takes ? Object.values(plan.shares).flat() : []);
  const aside = plan.columns.filter((column) => !usable.has(column) && !used.has(column.name) && !column.naming);
  if (aside.length === 0 || source.kind !== "table") return [plan.account];
  return [plan.account, " Set aside as words: ", make("i", {}, aside.map(({ name }) => name).join(", ")), "."];
}
