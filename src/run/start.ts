// The option `start`, checked against the problem in one way for every model.
import type { Matrix } from "../core/matrix.js";
import { type Bounds, matrix, vector } from "../core/rules.js";
import { requireCount, requireShape } from "../core/shapes.js";

/** Returns a field's value in its normal form, or throws InputError. A Rule's `check` is one. */
export type FieldCheck<Value> = (value: unknown, name: string) => Value;

/** `reason` completes "… must be 3 × 2". */
export function matrixOfShape(rows: number, cols: number, reason: string, bounds?: Bounds): FieldCheck<Matrix> {
  return (value, name) => {
    const found = matrix(bounds).check(value, name);
    requireShape(name, found, rows, cols, reason);
    return found;
  };
}

/** `things` are what it has an entry for, such as "rows of y". */
export function vectorOfLength(length: number, things: string): FieldCheck<Float64Array> {
  return (value, name) => {
    const found = vector().check(value, name);
    requireCount(name, found.length, length, things);
    return found;
  };
}

/** For a field that a start may lack. */
export function unlessAbsent<Value, Fallback>(
  check: FieldCheck<Value>,
  fallback: Fallback,
): FieldCheck<Value | Fallback> {
  return (value, name) => (value === undefined || value === null ? fallback : check(value, name));
}

/** `start`, with each field that the solvers read checked and copied. */
export function checkStart<Fit extends object>(
  start: Fit | undefined,
  fields: { readonly [Field in keyof Fit]?: FieldCheck<Fit[Field]> },
): Fit | undefined {
  if (!start) return undefined;
  const checks = Object.entries(fields) as [keyof Fit & string, FieldCheck<unknown>][];
  const checked = checks.map(([field, check]) => [field, check(start[field], `start.${field}`)]);
  return { ...start, ...Object.fromEntries(checked) };
}
