// The kinds of option.
import {
  cellsOf,
  isObject,
  type MatrixInput,
  readMatrix,
  readVector,
  type Sequence,
  type VectorInput,
  widthOf,
} from "./convert.js";
import { describe, InputError, mismatch } from "./errors.js";
import { cellLabel, type Matrix, shapeOf } from "./matrix.js";
import { type Checked, checkOptions, type Form, type Input, type Rule, type Schema } from "./schema.js";

/** What a number may be. It is finite and present unless `infinite` or `missing` allows otherwise. */
export interface Bounds {
  min?: number;
  above?: number;
  max?: number;
  below?: number;
  integer?: boolean;
  infinite?: boolean;
  missing?: boolean;
}

function inWords({ min, above, max, below, integer, infinite }: Bounds): string {
  const limits = Object.entries({ "at least": min, above, "at most": max, below })
    .filter(([, limit]) => limit !== undefined)
    .map((words) => words.join(" "));
  const kind = integer ? "a whole number" : infinite ? "a number" : "a finite number";
  return limits.length > 0 ? `${kind} that is ${limits.join(" and ")}` : kind;
}

/** The index of the first value out of bounds, or −1. */
function firstOutside(values: ArrayLike<number>, bounds: Bounds): number {
  const largest = bounds.infinite ? Infinity : Number.MAX_VALUE;
  const { min = -largest, max = largest, above = Number.NaN, below = Number.NaN, integer, missing } = bounds;
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    const inside = value >= min && value <= max && !(value <= above || value >= below);
    if (inside ? integer && !Number.isInteger(value) : !(missing && Number.isNaN(value))) return k;
  }
  return -1;
}

function outOfBounds(name: string, value: number, bounds: Bounds): InputError {
  return new InputError(`${name} must be ${inWords(bounds)}, but is ${Number.isNaN(value) ? "missing" : value}.`);
}

export function number(bounds: Bounds = {}): Rule<number, number> {
  return {
    forms: ["number"],
    check(value, name) {
      if (typeof value !== "number" || firstOutside([value], bounds) === 0)
        throw mismatch(name, inWords(bounds), value);
      return value + 0; // −0 becomes 0
    },
  };
}

/** A whole number from `min`, which by default fits WASM's i32. */
export function integer(min: number, max = 2 ** 31 - 1): Rule<number, number> {
  const [wide, exact] = [number({ min, integer: true }), number({ min, max, integer: true })];
  return max < 2 ** 31 - 1 ? exact : { ...wide, check: (value, name) => exact.check(wide.check(value, name), name) };
}

/** A rule that passes whatever satisfies `test`. `needed` completes "… must be". */
export function satisfying<T>(needed: string, test: (value: unknown) => boolean, ...forms: Form[]): Rule<T, T> {
  return {
    forms,
    check(value, name) {
      if (!test(value)) throw mismatch(name, needed, value);
      return value as T;
    },
  };
}

export function flag(): Rule<boolean, boolean> {
  return satisfying("true or false", (value) => typeof value === "boolean", "flag");
}

export function text(): Rule<string, string> {
  return satisfying("a string", (value) => typeof value === "string", "text");
}

export function callback<Event>(): Rule<(event: Event) => void, (event: Event) => void> {
  return satisfying("a function", (value) => typeof value === "function");
}

export function choice<const Choice extends string>(...choices: Choice[]): Rule<Choice, Choice> {
  return {
    forms: ["text"],
    choices,
    check(value, name) {
      if (choices.includes(value as Choice)) return value as Choice;
      throw mismatch(name, choices.map(describe).join(" or "), value);
    },
  };
}

/** One or more values of a rule. */
export function list<In, Out>(rule: Rule<In, Out>): Rule<Sequence<In>, Out[]> {
  return {
    forms: [rule.forms[0] === "number" ? "numbers" : rule.forms[0] === "text" ? "texts" : "json"],
    check(value, name) {
      const cells = cellsOf(value, name);
      if (!cells?.length) throw mismatch(name, "an array of one or more values", value);
      return Array.from(cells, (each, k) => rule.check(each, `${name}[${k}]`));
    },
  };
}

type Label = string | null | undefined;

/** A word, or null, for each row. `forms` are other ways to write it on the command line. */
export function labels(...forms: Form[]): Rule<Sequence<Label>, Label[]> {
  const label = satisfying<Label>("a string, or null", (value) => typeof (value ?? "") === "string");
  return { ...list(label), forms: ["labels", ...forms] };
}

/** The JavaScript type that each form is written as. */
function typeOfForm(form: Form | undefined): string {
  return form === "number" ? "number" : form === "text" ? "string" : form === "flag" ? "boolean" : "object";
}

/** One of two rules that take different JavaScript types. */
export function either<A, B, C, D>(first: Rule<A, B>, second: Rule<C, D>): Rule<A | C, B | D> {
  return {
    forms: [...first.forms, ...second.forms],
    choices: first.choices ?? second.choices,
    check: (value, name) => (typeof value === typeOfForm(second.forms[0]) ? second : first).check(value, name),
  };
}

/** Options nested in an object. */
export function group<S extends Schema>(fields: S): Rule<Input<S>, Checked<S>> {
  return { forms: ["json"], fields, check: (value, name) => checkOptions(fields, value, name, `${name}.`) };
}

/** Data with one number per row. */
export function vector(bounds: Bounds = {}): Rule<VectorInput, Float64Array> {
  return {
    forms: ["vector"],
    check(value, name) {
      const values = readVector(value, name);
      if (values.length === 0) throw new InputError(`${name} is empty, and needs at least one value.`);
      const bad = firstOutside(values, bounds);
      if (bad >= 0) throw outOfBounds(`${name} at row ${bad}`, values[bad], bounds);
      return values;
    },
  };
}

const given = new WeakSet<object>();

/** Lets the next rule that checks a large matrix keep it, where it would make a copy. The caller must be done with it. */
export function giveAway(matrix: Matrix): void {
  given.add(matrix);
}

export function matrix(bounds: Bounds = {}): Rule<MatrixInput, Matrix> {
  return {
    forms: ["matrix"],
    check(value, name) {
      const result = isObject(value) && given.delete(value) ? (value as unknown as Matrix) : readMatrix(value, name);
      const { cols, data } = result;
      if (data.length === 0)
        throw new InputError(`${name} is ${shapeOf(result)}, and needs at least one row and column.`);
      const bad = firstOutside(data, bounds);
      if (bad >= 0)
        throw outOfBounds(`${name} at ${cellLabel(result, Math.floor(bad / cols), bad % cols)}`, data[bad], bounds);
      return result;
    },
  };
}

/** A matrix, or a vector that stands for its one column. */
export function columns(bounds: Bounds = {}): Rule<MatrixInput | VectorInput, Matrix> {
  const rule = matrix(bounds);
  return {
    forms: rule.forms,
    check(value, name) {
      const cells = widthOf(value) === undefined ? cellsOf(value, name) : undefined;
      return rule.check(cells && !isObject(cells[0]) ? { rows: cells.length, cols: 1, data: cells } : value, name);
    },
  };
}

/** A symmetric matrix. Differences of the size that rounding leaves are averaged away. */
export function symmetricMatrix(bounds: Bounds = {}): Rule<MatrixInput, Matrix> {
  const rule = matrix(bounds);
  return { forms: rule.forms, check: (value, name) => symmetrize(rule.check(value, name), name) };
}

/** Enough for a matrix that was computed in single precision. */
const ASYMMETRY = 1e-6;

function symmetrize(square: Matrix, name: string): Matrix {
  const { rows: p, data } = square;
  if (square.cols !== p) throw new InputError(`${name} must be square, but is ${shapeOf(square)}.`);
  for (let i = 0; i < p; i++) {
    for (let j = 0; j < i; j++) {
      const lower = data[i * p + j];
      const upper = data[j * p + i];
      if (lower === upper || Object.is(lower, upper)) continue;
      const diagonal = Math.sqrt(Math.abs(data[i * p + i])) * Math.sqrt(Math.abs(data[j * p + j]));
      const size = Math.max(Math.abs(lower), Number.isFinite(diagonal) ? diagonal : 0);
      if (!(Math.abs(lower - upper) / size <= ASYMMETRY)) {
        const found = `${upper} at ${cellLabel(square, j, i)} and ${lower} at ${cellLabel(square, i, j)}`;
        throw new InputError(`${name} must be symmetric, but has ${found}.`);
      }
      data[i * p + j] = data[j * p + i] = lower / 2 + upper / 2;
    }
  }
  return square;
}
