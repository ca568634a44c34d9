// Recognises results by their fields, so that a plot takes one that was just made or one that was loaded.
import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import type { Outcome } from "../run/results.js";

function holds(value: unknown, fields: readonly string[]): boolean {
  return isObject(value) && fields.every((field) => value[field] !== undefined && value[field] !== null);
}

/** Requires the result called `name` to have `fields`. `needed` completes "… must be". */
export function requireFields<T>(result: T, name: string, needed: string, ...fields: (keyof T & string)[]): T {
  if (!holds(result, fields)) throw mismatch(name, `${needed}, with its ${fields.join(" and ")}`, result);
  return result;
}

/** Requires the list called `name` to hold one or more entries that each have `fields`. */
export function requireEntries<T>(
  entries: readonly T[],
  name: string,
  needed: string,
  ...fields: (keyof T & string)[]
): readonly T[] {
  if (!Array.isArray(entries) || entries.length === 0) throw mismatch(name, "an array of one or more entries", entries);
  for (const [k, entry] of entries.entries()) requireFields(entry, `${name}[${k}]`, needed, ...fields);
  return entries;
}

/** The fits of a path, each of which must have `fields`. */
export function fitsOf<Fit>(
  path: { fits: readonly Fit[] },
  needed: string,
  ...fields: (keyof Fit & string)[]
): readonly Fit[] {
  return requireEntries(requireFields(path, "path", "the result of path", "fits").fits, "path.fits", needed, ...fields);
}

/** A warning for the line of facts, so that a plot never passes off a failed fit as a solution. */
export function failures(fits: readonly Pick<Outcome, "status">[]): string | false {
  const failed = fits.filter(({ status }) => status !== "converged" && status !== "stopped");
  if (failed.length === 0) return false;
  return fits.length === 1
    ? `not converged (${failed[0].status})`
    : `${failed.length} of ${fits.length} fits did not converge`;
}

/** The names given, or the indices as text. */
export function namesOr(names: readonly string[] | undefined, count: number): readonly string[] {
  return names ?? Array.from({ length: count }, (_, k) => String(k));
}
