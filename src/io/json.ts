// Plain data ↔ JSON, exactly. What JSON lacks becomes an object with one key that starts with "$":
//   { "$value": "NaN" }                  also "Infinity", "-Infinity", "-0" and "undefined"
//   { "$Float64Array": [1, "NaN"] }      and likewise each other typed array
// A key of the data's own that starts with "$" gets a second one.
import { isObject } from "../core/convert.js";
import { describe, InputError } from "../core/errors.js";

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };
const SPECIAL = new Map<unknown, number>(["NaN", "Infinity", "-Infinity", "-0"].map((word) => [word, Number(word)]));
/** Deeper than any result, and far short of the stack. */
const MAX_DEPTH = 100;

function spell(value: number): number | string {
  return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? value : String(value);
}

function mapEntries(object: object, change: (key: string, value: unknown) => [string, unknown]): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => change(key, value)));
}

/** The numbers of a typed array in one piece of its text. */
const PIECE_NUMBERS = 2 ** 14;

function encodeSimple(value: unknown): string | undefined {
  if (value === null || typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  if (value === undefined) return '{"$value":"undefined"}';
  if (typeof value !== "number") return undefined;
  return typeof spell(value) === "number" ? String(value) : `{"$value":"${spell(value)}"}`;
}

function* encodeNumbers(kind: string, values: Float64Array): Generator<string> {
  yield `{"$${kind}":[`;
  for (let at = 0; at < values.length; at += PIECE_NUMBERS) {
    const part = new Array<number | string>(Math.min(PIECE_NUMBERS, values.length - at));
    for (let k = 0; k < part.length; k++) part[k] = spell(values[at + k]);
    yield `${at > 0 ? "," : ""}${JSON.stringify(part).slice(1, -1)}`;
  }
  yield "]}";
}

/** The value's JSON, in pieces, so that a large result is never copied whole. */
export function* encode(value: unknown, depth = 0): Generator<string> {
  const simple = encodeSimple(value);
  if (simple !== undefined) return yield simple;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (Object.hasOwn(ARRAYS, kind)) return yield* encodeNumbers(kind, value as Float64Array);
  if (depth > MAX_DEPTH) throw new InputError("The result is nested too deeply to be saved.");
  const isList = Array.isArray(value);
  if (!isList && kind !== "Object") throw new InputError(`A result must be plain data, but this one holds a ${kind}.`);
  let text = isList ? "[" : "{";
  let comma = "";
  for (const [key, each] of isList ? value.entries() : Object.entries(value as object)) {
    text += typeof key === "string" ? `${comma}${JSON.stringify(key.replace(/^\$/, "$$$$"))}:` : comma;
    comma = ",";
    const member = encodeSimple(each);
    if (member === undefined) {
      yield text;
      yield* encode(each, depth + 1);
    }
    text = member === undefined ? "" : text + member;
  }
  yield text + (isList ? "]" : "}");
}

export function damaged(fault: string): InputError {
  return new InputError(`The saved result is damaged: ${fault}.`);
}

function decodeTagged(tag: string, content: unknown): unknown {
  if (tag === "value" && (content === "undefined" || SPECIAL.has(content))) return SPECIAL.get(content);
  if (!Object.hasOwn(ARRAYS, tag) || !Array.isArray(content)) throw damaged(`"$${tag}" holds ${describe(content)}`);
  const array = new ARRAYS[tag as keyof typeof ARRAYS](content.length);
  for (const [k, each] of content.entries()) {
    const value = typeof each === "number" ? each : SPECIAL.get(each);
    array[k] = value ?? 0;
    if (!Object.is(array[k], value)) throw damaged(`a ${tag} holds ${describe(each)}`);
  }
  return array;
}

/** The inverse of `encode`. */
export function decode(value: unknown, depth = 0): unknown {
  if (!isObject(value)) return value;
  if (depth > MAX_DEPTH) throw damaged("it is nested too deeply");
  if (Array.isArray(value)) return value.map((each) => decode(each, depth + 1));
  const keys = Object.keys(value);
  const tag = keys.find((key) => /^\$(?!\$)/.test(key));
  if (tag === undefined) return mapEntries(value, (key, each) => [key.replace(/^\$/, ""), decode(each, depth + 1)]);
  if (keys.length > 1) throw damaged(`"${tag}" is not alone in its object`);
  return decodeTagged(tag.slice(1), value[tag]);
}
