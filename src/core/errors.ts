import { closest, distance } from "fastest-levenshtein";
import { InputError } from "./input-error.js";

export { InputError };

/** A value as an error message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return "length" in value && typeof value.length === "number" ? `an array of length ${value.length}` : "an object";
}

/** `instanceof` fails for an error from another realm, as the runtime's own are under Jest. */
export function isError(thrown: unknown, name: "TypeError" | "RangeError"): boolean {
  return (thrown as Error | undefined)?.name === name;
}

/** The error for a value that is not what `name` needs. */
export function mismatch(name: string, needed: string, found: unknown): InputError {
  return new InputError(`${name} must be ${needed}, but is ${describe(found)}.`);
}

/** A sentence that offers the nearest of `known`, or lists them if none is near. */
export function suggest(word: string, known: readonly string[]): string {
  if (known.length === 0) return "There are none.";
  const nearest = closest(word, known);
  if (distance(word, nearest) <= Math.max(2, word.length / 2)) return `Did you mean "${nearest}"?`;
  return `Choose from ${known.slice(0, 40).join(", ")}${known.length > 40 ? ", …" : "."}`;
}
