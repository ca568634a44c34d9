import { describe, test } from "vitest";

/**
 * `describe` for tests that need a program which `npm install` does not bring. Without it they are
 * skipped, and say so; with SPARSEFIT_REQUIRE_ALL set, as in .ci/run, they fail.
 */
export function describeIf(present, program, name, body) {
  if (present) return describe(name, body);
  const message = `${name}: ${program} is not installed (see docs/runtimes.md)`;
  if (!process.env.SPARSEFIT_REQUIRE_ALL) {
    process.stderr.write(`Skipped ${message}\n`);
    return describe.skip(name, body);
  }
  return test(name, () => {
    throw new Error(message);
  });
}
