// A result together with the model and the verb that made it.

import { isObject } from "../core/convert.js";
import { describe, InputError } from "../core/errors.js";
import { alternatives } from "../core/listed.js";
import type { Findings } from "../discover/types.js";
import { results as kinds } from "../generated/catalog/results.js";
import type { Outcome, PathResult, TuneResult } from "../run/results.js";
import { EVIDENCE, faultyField, having, isNumber, isText, isVector, type Kind, listOf, type Test } from "./kind.js";

type Kinds = typeof kinds;

/** What a verb returned, for a model whose fits are `Fit`. */
export type Returned<Fit> =
  | { verb: "fit"; result: Fit }
  | { verb: "path"; result: PathResult<Fit> }
  | { verb: "tune"; result: TuneResult<Fit, Record<string, unknown>> };

/** The results of a model of this kind. */
type ResultsOf<K> =
  K extends Kind<infer Fit, infer Result>
    ? Returned<Fit> | ([Result] extends [never] ? never : { verb: "discover"; result: Result })
    : never;

/** A result, with the names of the model and the verb that made it. Testing those narrows `result`. */
export type Saved = { [Model in keyof Kinds]: { model: Model } & ResultsOf<Kinds[Model]> }[keyof Kinds];

/** The same, where the model is known only at run time. */
export interface Savable {
  model: string;
  verb: string;
  result: unknown;
}

/** A name that the compiler knows must be one of `Names`. */
type Among<Name, Names> = string extends Name ? string : Names;

/** `Given`, unless the compiler can tell that its model or verb is misspelt, or that its result was not awaited. */
export type Plausible<Given extends Savable> = Given & {
  model: Among<Given["model"], Saved["model"]>;
  verb: Among<Given["verb"], Saved["verb"]>;
  result: Given["result"] extends PromiseLike<unknown> ? never : unknown;
};

export type AnyDiscovery = Findings & { fit?: Outcome };
export type AnySaved = { model: keyof Kinds } & (Returned<Outcome> | { verb: "discover"; result: AnyDiscovery });

export function kindOf({ model }: Pick<AnySaved, "model">): Kind<Outcome, AnyDiscovery> {
  return kinds[model] as unknown as Kind<Outcome, AnyDiscovery>;
}

export function fitsOf(saved: AnySaved): Outcome[] {
  if (saved.verb === "discover") return saved.result.fit ? [saved.result.fit] : [];
  return saved.verb === "fit" ? [saved.result] : saved.verb === "path" ? saved.result.fits : [saved.result.fit];
}

const isPenalty: Test = (value) => isNumber(value) || isVector(value);
const OUTCOME = { status: isText, objective: isNumber, iterations: isNumber, method: isText };
type Fields = Readonly<Record<string, Test | undefined>>;
const VERBS: Readonly<Record<string, Fields>> = {
  fit: {},
  path: { fits: (fits) => Array.isArray(fits) && fits.length > 0, warnings: listOf(isText) },
  tune: { grid: listOf(having({ score: isNumber })), best: isNumber, oneSE: isNumber, warnings: listOf(isText) },
};

/** The fields of each verb's result, for a model of this kind. */
function verbsOf({ discovery }: Kind<Outcome, AnyDiscovery>): Readonly<Record<string, Fields>> {
  if (!discovery) return VERBS;
  const finding = { ...Object.fromEntries(EVIDENCE.map((key) => [key, isNumber])), ...discovery.finding };
  const shared = { findings: listOf(having(finding)), fdr: isNumber, tested: isNumber, warnings: listOf(isText) };
  return { ...VERBS, discover: { ...shared, ...discovery.fields } };
}

/** What is wrong with `saved`, if anything is. */
export function faultOf(saved: unknown): string | undefined {
  if (!isObject(saved)) return `it is ${describe(saved)}`;
  const { model, verb, result } = saved;
  if (typeof model !== "string" || !Object.hasOwn(kinds, model)) {
    return `its model is ${describe(model)}, and not one of ${Object.keys(kinds).join(", ")}`;
  }
  const verbs = verbsOf(kindOf(saved as AnySaved));
  if (typeof verb !== "string" || !Object.hasOwn(verbs, verb)) {
    return `its verb is ${describe(verb)}, and not ${alternatives(Object.keys(verbs))}`;
  }
  const outer = faultyField(result, verbs[verb]);
  if (outer) return `the result of ${model}.${verb} has no valid "${outer}"`;
  const { fields, penalties, sizes } = kindOf(saved as AnySaved);
  const needed = { ...OUTCOME, ...Object.fromEntries(penalties.map((key) => [key, isPenalty])), ...fields };
  const fits = fitsOf(saved as AnySaved);
  const inner = fits.map((fit) => faultyField(fit, needed)).find(Boolean);
  if (inner) return `a fit of ${model} has no valid "${inner}"`;
  const unequal = fits.flatMap((fit) => sizes(fit)).find((counts) => new Set(counts).size > 1);
  return unequal && `a fit of ${model} has parts of unequal sizes, ${[...new Set(unequal)].join(" and ")}`;
}

export function checkSaved(saved: unknown, owner: string): AnySaved {
  const fault = faultOf(saved);
  if (fault) throw new InputError(`${owner} needs { model, verb, result }, but ${fault}.`);
  return saved as AnySaved;
}
