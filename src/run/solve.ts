// One run of a WASM solver, from its first iteration to its status.

import { InputError } from "../core/errors.js";
import { type Checked, checkOptions } from "../core/schema.js";
import { Status as Code } from "../generated/enums.js";
import type { SolveExports } from "../generated/exports.js";
import type { Arena } from "../wasm/arena.js";
import type { Pointer } from "../wasm/pointer.js";
import { type AdmmSettings, admmOptions, solverOptions } from "./options.js";
import type { Certified, Iteration, Status } from "./results.js";
import type { Steps } from "./steps.js";

/** How to solve: plain data unless `onIteration` is given. */
export interface Control {
  method: string;
  tolerance: number;
  maxIterations: number;
  /** `maxIterations` is the caller's `warmIterations`, so reaching it is "stopped". */
  oneStep?: boolean;
  admm: AdmmSettings;
  onIteration?: ((event: Iteration) => void) | undefined;
}

/** The checked solver options. A model may offer further methods. */
export type SolverSettings = Omit<Checked<typeof solverOptions>, "method"> & { method: string | undefined };

export function controlOf({ method, tolerance, maxIterations, admm, onIteration }: SolverSettings): Control {
  if (admm && method !== undefined && method !== "auto" && method !== "admm") {
    throw new InputError(`admm selects the method "admm", but method is "${method}".`);
  }
  return {
    method: admm ? "admm" : (method ?? "auto"),
    tolerance,
    maxIterations,
    admm: admm ?? checkOptions(admmOptions, {}, "admm"),
    onIteration,
  };
}

export function defaultControl(): Control {
  return controlOf(checkOptions(solverOptions, {}, "solver"));
}

const STATUSES: Record<Exclude<Code, Code.Running>, Status> = {
  [Code.Converged]: "converged",
  [Code.Stopped]: "stopped",
  [Code.IterationLimit]: "iteration-limit",
  [Code.Stalled]: "stalled",
  [Code.Unbounded]: "unbounded",
};

/** Runs a solver from its present iterate. `method` is its name in the result. */
export function* solve(
  { wasm }: Arena<SolveExports>,
  solver: Pointer<"Solver">,
  method: string,
  control: Control,
): Steps<Certified> {
  const { onIteration } = control;
  wasm.beginRun(solver, control.tolerance, control.maxIterations);
  for (let iterations = 1; ; iterations++) {
    const code: Code = wasm.advance(solver, onIteration !== undefined);
    onIteration?.({ iteration: iterations, objective: wasm.solverObjective(solver), gap: wasm.solverGap(solver) });
    if (code !== Code.Running) {
      const ended = STATUSES[code];
      const status = ended === "iteration-limit" && control.oneStep ? "stopped" : ended;
      return { status, objective: wasm.solverObjective(solver), gap: wasm.solverGap(solver), iterations, method };
    }
    yield 0;
  }
}

/** Gives the iterations that a `failed` run has left to another, whose trace and count go on from there. */
export function* takeOver(
  failed: Certified,
  { onIteration, ...control }: Control,
  run: (control: Control) => Steps<Certified>,
): Steps<Certified> {
  const spent = failed.iterations;
  if (spent >= control.maxIterations) return failed;
  const outcome = yield* run({
    ...control,
    maxIterations: control.maxIterations - spent,
    onIteration: onIteration && ((event) => onIteration({ ...event, iteration: spent + event.iteration })),
  });
  return { ...outcome, iterations: spent + outcome.iterations };
}

/** Whether a fit is what the caller asked for. */
export function succeeded(status: Status): boolean {
  return status === "converged" || status === "stopped";
}

/** What to do about each way of failing. */
export const REMEDIES: Readonly<Partial<Record<Status, string>>> = {
  "iteration-limit": "Raise the option maxIterations.",
  stalled: "Raise the penalty, or the option tolerance.",
  unbounded: "Raise the penalty.",
};
