// An option is declared once, as a Rule in a Schema. The declaration gives its check, its default,
// its TypeScript type and its command-line flag; the JSDoc above it is also the flag's help.
import { isObject } from "./convert.js";
import { InputError, mismatch, suggest } from "./errors.js";

/** How a value can be written on the command line. A rule with no form is for code alone. */
export type Form = "flag" | "number" | "numbers" | "text" | "texts" | "labels" | "vector" | "matrix" | "fit" | "json";

export interface Rule<In = unknown, Out = unknown> {
  readonly forms: readonly Form[];
  /** What a column of a file may hold besides numbers: dates arrive as ISO strings, and words as a `Categorical`. */
  readonly reads?: "dates" | "categories";
  readonly choices?: readonly string[];
  /** The options inside a group such as `admm`. */
  readonly fields?: Schema;
  readonly fallback?: Out;
  readonly required?: true;
  /** Returns the value in its normal form, sharing no array with the caller, or throws InputError. */
  check(value: unknown, name: string): Out;
  /** Never set: it carries the type that callers may pass. */
  readonly accepts?: In;
}

export type Schema = Readonly<Record<string, Rule>>;

type Accepted<R> = R extends Rule<infer In, unknown> ? In : never;
type Normal<R> = R extends Rule<unknown, infer Out> ? Out : never;

/** The options that a caller may pass. */
export type Input<S extends Schema> = {
  [K in keyof S as S[K] extends { required: true } ? K : never]: Accepted<S[K]>;
} & {
  [K in keyof S as S[K] extends { required: true } ? never : K]?: Accepted<S[K]> | undefined;
};

/** Options of which at least one of `Keys` must be given, such as the alternative forms of a model's data. */
export type WithOneOf<Options, Keys extends keyof Options> = Options &
  { [Key in Keys]: { [Given in Key]: NonNullable<Options[Key]> } }[Keys];

/** The options once checked, with their defaults. */
export type Checked<S extends Schema> = {
  -readonly [K in keyof S]: S[K] extends { required: true } | { fallback: unknown }
    ? Normal<S[K]>
    : Normal<S[K]> | undefined;
};

export interface Required<In, Out> extends Rule<In, Out> {
  readonly required: true;
}

export interface Defaulted<In, Out> extends Rule<In, Out> {
  readonly fallback: Out;
}

export function required<In, Out>(rule: Rule<In, Out>): Required<In, Out> {
  return { ...rule, required: true };
}

export function withDefault<In, Out>(rule: Rule<In, Out>, fallback: NoInfer<Out>): Defaulted<In, Out> {
  return { ...rule, fallback };
}

/** Checks `options` against `schema`. `owner` is the function, or the group, that takes them. */
export function checkOptions<S extends Schema>(schema: S, options: unknown, owner: string, prefix = ""): Checked<S> {
  if (!isObject(options) || Array.isArray(options)) throw mismatch(`The options of ${owner}`, "an object", options);
  for (const key of Object.keys(options)) {
    if (Object.hasOwn(schema, key) || options[key] === undefined) continue;
    throw new InputError(`${owner} has no option "${key}". ${suggest(key, Object.keys(schema))}`);
  }
  const checked: Record<string, unknown> = {};
  for (const [key, rule] of Object.entries(schema)) {
    const value = options[key];
    if (value === undefined && rule.required) throw new InputError(`${owner} needs the option ${key}.`);
    checked[key] = value === undefined ? rule.fallback : rule.check(value, prefix + key);
  }
  return checked as Checked<S>;
}

/** Refuses options that cannot be given together. */
export function atMostOne<O extends object>(options: O, ...keys: (keyof O & string)[]): void {
  const given = keys.filter((key) => options[key] !== undefined);
  if (given.length > 1) throw new InputError(`Give ${given[0]} or ${given[1]}, not both.`);
}
