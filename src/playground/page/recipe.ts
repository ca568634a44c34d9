// From the state to what the worker is asked. Each function throws, in words, if the user has a choice still to make.
import type { Verb } from "../../cli/model.js";
import { MODELS } from "../catalog.js";
import type { Role, Scalar, Setting } from "../model.js";
import type { Input, Problem, Recipe } from "../protocol.js";
import { controlOf, groupsOf, samplesOf } from "./plan.js";
import { isDiscovering, optionOf, type Plan, rolesInUse, type State, settingsFor, valueOfSetting } from "./state.js";

function inputOf({ source }: State, plan: Plan, { option, reads }: Role): Input {
  const columns = plan.shares[option];
  const [column] = columns;
  if (source.kind === "h5ad") return { kind: "value", value: column };
  if (reads === "labels") return { kind: "labels", column };
  const dated = reads === "dates" && plan.columns.some(({ name, dated }) => name === column && dated);
  return dated ? { kind: "dates", column } : { kind: "numbers", columns };
}

function roleInputs(state: State, plan: Plan): Record<string, Input> {
  const roles = rolesInUse(state);
  const filled = roles.filter(({ option }) => plan.shares[option].length > 0);
  for (const role of roles) {
    const { takes, label, guess } = role;
    if (filled.includes(role) || takes === "optional" || takes === "instead") continue;
    throw new Error(
      guess === "targets"
        ? "The file needs a column of text that gives each cell's target gene, or says that it is a control."
        : `${optionOf(state, role)} has no column. Choose one for “${label}”.`,
    );
  }
  return Object.fromEntries(filled.map((role) => [optionOf(state, role), inputOf(state, plan, role)]));
}

/** `discover` compares samples in groups. A penalised fit takes a curve for each group, along one chromosome. */
function sampleInputs(state: State, plan: Plan): Record<string, Input> {
  if (plan.coverage) {
    throw new Error(
      `This is one sample's coverage (${plan.coverage}). Choose the files of all the samples together. ` +
        "If it is a table of them all, set the option header.",
    );
  }
  const inputs = roleInputs(state, plan);
  if (isDiscovering(state)) {
    const groups = groupsOf(plan);
    const lacking = samplesOf(plan)[groups.indexOf("")];
    if (lacking !== undefined) throw new Error(`Give groups: “${lacking}” has none.`);
    return { ...inputs, groups: { kind: "value", value: groups } };
  }
  if (plan.samples) throw new Error("A penalised fit takes a table with a column for each group, not coverage files.");
  const { chromosomes, ...others } = inputs;
  if (!chromosomes || plan.columns.find(({ name }) => name === plan.shares.chromosomes[0])?.levels.length === 1) {
    return others;
  }
  throw new Error(
    "A penalised fit is along one chromosome. If the rows lie on one, set the option chromosomes to None.",
  );
}

function inputsOf(state: State, plan: Plan): Record<string, Input> {
  const { takes } = MODELS[state.model];
  if (takes === "samples") return sampleInputs(state, plan);
  const inputs = roleInputs(state, plan);
  const control = takes === "cells" ? controlOf(plan) : undefined;
  return control === undefined ? inputs : { ...inputs, control: { kind: "value", value: control } };
}

function valuesOf(state: State, settings: readonly Setting[]): [string, Scalar][] {
  return settings.flatMap((setting) => {
    const value = valueOfSetting(state, setting);
    return value === undefined ? [] : [[setting.option, value]];
  });
}

export function problemOf(state: State, plan: Plan, verb: Verb): Problem {
  const { model, format } = state;
  const settings = settingsFor(state, verb);
  const [ofData, others] = [true, undefined].map((kind) => settings.filter(({ ofData }) => ofData === kind));
  const inputs = inputsOf(state, plan);
  for (const [option, value] of valuesOf(state, ofData)) inputs[option] = { kind: "value", value };
  return { model, format: { ...format }, inputs, options: Object.fromEntries(valuesOf(state, others)) };
}

export function recipeOf(state: State, plan: Plan): Recipe {
  const { view, tuning, penalties, fdr } = state;
  // A tuning keeps no trace of its last fit.
  const verb = tuning !== "off" && view.verb === "fit" && view.plot !== "plotTrace" ? "tune" : view.verb;
  const problem = problemOf(state, plan, verb);
  const held = MODELS[state.model].sliders.filter(({ searchedBy }) => !searchedBy.includes(verb));
  const dials =
    verb === "discover" ? { fdr } : Object.fromEntries(held.map(({ option }) => [option, penalties[option]]));
  return { ...problem, options: { ...problem.options, ...dials, ...view.options }, verb, view };
}
