// What the user has chosen, and what the worker has found so far.
import type { Verb } from "../../cli/model.js";
import { MODELS, type ModelName } from "../catalog.js";
import type { Role, Scalar, Setting, View } from "../model.js";
import { findings } from "../parts.js";
import type { Format, Listing, Outline, Parts } from "../protocol.js";
import type { Range } from "../ranges.js";
import type { Source } from "./sources.js";

/** What the files hold, and how it is used. */
export interface Plan extends Outline {
  /** The columns of each role that has been offered. */
  shares: Record<string, readonly string[]>;
  /** For cells, the controls' label, once the user has chosen it. */
  control: string | undefined;
  /** For samples, the groups that the user has typed. */
  groups: Map<string, string>;
}

export interface State {
  model: ModelName;
  source: Source;
  format: Format;
  /** Those that the user has changed. */
  settings: Map<Setting, Scalar | undefined>;
  fdr: number;
  view: View;
  listing: Listing;
  /** Unless it is "off", the penalties are left to `tune`. */
  tuning: "off" | "running" | "done";
  penalties: Record<string, number>;
  /** The rest is absent until the worker has found it. */
  parts: Parts | undefined;
  plan: Plan | undefined;
  ranges: Record<string, Range> | undefined;
  /** What `discover` settled on, for the settings that follow it. */
  settled: Record<string, Scalar>;
}

const FIRST_ROWS = 100;

export const firstRows = (table = 0): Listing => ({ table, order: undefined, limit: FIRST_ROWS });

export function initialState(model: ModelName, source: Source, fdr = 0.05): State {
  const { discovery, views } = MODELS[model];
  return {
    model,
    source,
    format: {},
    settings: new Map(),
    fdr,
    view: discovery ? findings : views[0],
    listing: firstRows(),
    tuning: "off",
    penalties: {},
    parts: undefined,
    plan: undefined,
    ranges: undefined,
    settled: {},
  };
}

export function isDiscovering({ view }: State): boolean {
  return view.verb === "discover";
}

export function settingsFor({ model }: State, verb: Verb): Setting[] {
  const scopes = [undefined, verb, verb === "discover" ? undefined : "penalty"];
  return MODELS[model].settings.filter(({ only }) => scopes.includes(only));
}

export function valueOfSetting({ settings, settled }: State, setting: Setting): Scalar | undefined {
  if (settings.has(setting)) return settings.get(setting);
  return (setting.follows ? settled[setting.option] : undefined) ?? setting.choices[0][0];
}

/** The roles that the settings call for and the source can fill, whatever the verb. */
export function possibleRoles(state: State): Role[] {
  const { roles, settings } = MODELS[state.model];
  const { kind } = state.source;
  const holds = ([option, value]: readonly [string, Scalar]): boolean =>
    settings.some((setting) => setting.option === option && valueOfSetting(state, setting) === value);
  return roles.filter(
    ({ when, annotation }) => (!when || holds(when)) && (kind === "table" || (kind === "h5ad" && annotation)),
  );
}

export function rolesInUse(state: State): Role[] {
  const roles = possibleRoles(state).filter(({ only }) => !only || isDiscovering(state));
  const replaced = roles.some(({ option, takes }) => takes === "instead" && state.plan?.shares[option].length);
  return roles.filter(({ takes }) => takes !== "rest" || !replaced);
}

/** The option that a role fills. */
export function optionOf({ source }: State, { option, annotation }: Role): string {
  return source.kind === "h5ad" ? (annotation ?? option) : option;
}
