// The penalties of a fit or of a grid's row, whichever model it is from.
import { isArrayLike } from "../core/convert.js";
import { type Axis, gridAxis } from "./draw/axis.js";
import { numeral } from "./draw/text.js";

const SYMBOLS = { lambda: "λ", alpha: "α", gamma: "γ", gammaRatio: "γ ratio", gamma1: "γ₁", gamma2: "γ₂" };

export type Penalty = keyof typeof SYMBOLS;
export type Setting = { readonly [P in Penalty]?: number | ArrayLike<number> };

/** The penalties that a setting has, the one that a path runs along first. */
function penaltiesOf(setting: Setting): Penalty[] {
  const present = (Object.keys(SYMBOLS) as Penalty[]).filter((penalty) => setting[penalty] !== undefined);
  // A γ that comes from a ratio differs at every λ.
  if (present.includes("gammaRatio")) return present.filter((penalty) => penalty !== "gamma");
  // `jade` has a λ for each group, and runs along γ.
  return present.includes("gamma") && isArrayLike(setting.lambda) ? present.reverse() : present;
}

function entriesOf(setting: Setting, penalty: Penalty): number[] {
  const value = setting[penalty] ?? [];
  return isArrayLike(value) ? Array.from(value) : [value];
}

function isUniform(setting: Setting, penalty: Penalty): boolean {
  return new Set(entriesOf(setting, penalty)).size <= 1;
}

/** A penalty that differs by group or response is placed at its mean. */
export function strength(setting: Setting, penalty: Penalty): number {
  const entries = entriesOf(setting, penalty);
  return isUniform(setting, penalty) ? entries[0] : entries.reduce((sum, each) => sum + each / entries.length, 0);
}

export function symbolOf(settings: readonly Setting[], penalty: Penalty): string {
  return `${settings.every((setting) => isUniform(setting, penalty)) ? "" : "mean "}${SYMBOLS[penalty]}`;
}

/** The distinct values that a penalty takes, ascending. */
export function levelsOf(settings: readonly Setting[], penalty: Penalty): number[] {
  return [...new Set(settings.map((setting) => strength(setting, penalty)))].sort((a, b) => a - b);
}

/** "λ = 0.1, α = 1". */
export function inWords(setting: Setting, penalties: readonly Penalty[] = penaltiesOf(setting)): string {
  return penalties
    .map((penalty) => `${symbolOf([setting], penalty)} = ${numeral(strength(setting, penalty))}`)
    .join(", ");
}

/** Settings that differ in one penalty alone, weakest first. */
export interface Chain<S> {
  /** The other penalty's value, in words; empty if there is one chain. */
  name: string;
  settings: S[];
}

export interface Sweep<S> {
  /** The penalty that varies within a chain. */
  along: Penalty;
  /** The penalty that varies between chains, if any does. */
  across: Penalty | undefined;
  axis: Axis;
  chains: Chain<S>[];
}

/** Sorts a grid into chains. */
export function sweepOf<S extends Setting>(settings: readonly S[]): Sweep<S> {
  const present = penaltiesOf(settings[0]);
  const varying = present.filter((penalty) => levelsOf(settings, penalty).length > 1);
  const [along = present[0] ?? "lambda", across] = varying;
  const chainAt = (level?: number): Chain<S> => {
    const members = settings.filter((setting) => level === undefined || strength(setting, across) === level);
    members.sort((a, b) => strength(a, along) - strength(b, along));
    return { name: level === undefined ? "" : inWords(members[0], [across]), settings: members };
  };
  const chains = across ? levelsOf(settings, across).map(chainAt) : [chainAt()];
  return { along, across, chains, axis: gridAxis(`Penalty ${symbolOf(settings, along)}`, levelsOf(settings, along)) };
}

/** The chain to draw where only one can be: the nearest to a lasso, or else the least penalised. */
export function mainChain<S>({ across, chains }: Sweep<S>): Chain<S> {
  return chains[across === "alpha" ? chains.length - 1 : 0];
}
