import { expect } from "vitest";

const flat = (values) => (values.data ? Array.from(values.data) : Array.from(values).flat(2));

/** The largest difference between two vectors, Matrix objects or arrays of rows. NaN if either has one. */
export function maxDifference(actual, expected) {
  const [a, b] = [flat(actual), flat(expected)];
  expect(a.length).toBe(b.length);
  return a.reduce((largest, v, k) => Math.max(largest, v === b[k] ? 0 : Math.abs(v - b[k])), 0);
}

export function expectClose(actual, expected, tolerance) {
  expect(maxDifference(actual, expected)).toBeLessThanOrEqual(tolerance);
}

/** Expects a call, synchronous or not, to fail with an InputError that has each of `words`. */
export async function expectRefusal(call, ...words) {
  const error = await (async () => call())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error?.name, error?.stack).toBe("InputError");
  for (const word of words) expect(error.message).toContain(word);
}
