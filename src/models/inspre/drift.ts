// How long a drifting fit goes on. See assembly/models/inspre/drift.ts.
import type { Outcome } from "../../run/results.js";
import type { Control } from "../../run/solve.js";

/** A window's iterations times the cube of the genes: about a minute's arithmetic. */
const WINDOW_WORK = 350 * 800 ** 3;
/** The iterations that a fit near its minimum may take to gain a digit. */
const SHORTEST_WINDOW = 200;
/** Once a fit has drifted, those below its λ will too, and get this share of the window. */
export const AFTER_DRIFT = 0.25;

export function driftWindowOf(genes: number): number {
  return Math.max(Math.round(WINDOW_WORK / genes ** 3), SHORTEST_WINDOW);
}

export function drifted({ status, iterations }: Outcome, { maxIterations }: Control): boolean {
  return status === "iteration-limit" && iterations < maxIterations;
}

export function driftWarning(lambda: number, iterations: number): string {
  return (
    `The fit at lambda = ${Number(lambda.toPrecision(4))} was drifting, and ended after ${iterations} iterations. ` +
    "With so many genes, a penalty near the standard errors fits noise. Use a larger one, or discover; " +
    "or set the option maxIterations, and it will go on for that many."
  );
}
