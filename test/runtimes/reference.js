// The problems that each runtime solves, and Node's answers to them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import * as sparsefit from "../../dist/index.js";
import { root } from "../support/consumer.js";
import { smallProblems as problems } from "../support/small-problems.js";
import { exercise } from "./exercise.js";

/** The files that a consumer project needs, beside its entry point. */
export const sharedFiles = {
  "exercise.js": readFileSync(new URL("exercise.js", import.meta.url)),
  "problems.js": `export const problems = ${JSON.stringify(problems)};`,
};

const reference = await exercise(sparsefit, problems);

/** A runtime's report agrees with Node's to rounding. */
export function expectAgreement(report, warnings = []) {
  const statuses = problems.map(() => "converged");
  expect(report).toMatchObject({ statuses, sameOnWorkers: true, warnings, aborts: ["TimeoutError", "TimeoutError"] });
  expect(report.numbers).toHaveLength(reference.numbers.length);
  for (const [k, value] of reference.numbers.entries()) expect(report.numbers[k] / value).toBeCloseTo(1, 10);
}

/** The path of a program from tools/, or undefined if that has not been installed. */
export function tool(name) {
  const path = join(root, "test/runtimes/tools/node_modules/.bin", name);
  return existsSync(path) ? path : undefined;
}
