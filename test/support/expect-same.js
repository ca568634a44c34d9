import { expect } from "vitest";

/** Equal but for rounding: engines differ in the last bits of their powers and logarithms. */
export function expectSame(actual, expected, place = "result") {
  if (typeof expected === "number" && Number.isFinite(expected)) {
    expect(Math.abs(actual - expected), place).toBeLessThanOrEqual(1e-9 * Math.max(1, Math.abs(expected)));
  } else if (typeof expected === "object" && expected !== null) {
    expect(Object.keys(actual), place).toEqual(Object.keys(expected));
    for (const key of Object.keys(expected))
      if (actual[key] !== expected[key]) expectSame(actual[key], expected[key], `${place}.${key}`);
  } else expect(actual, place).toBe(expected);
}
