// Counts and proportions: the facade of assembly/models/trend/family/newton.ts.
import type { Arena } from "../../generated/modules/trend.js";
import { type Control, solve } from "../../run/solve.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Parts, Solver } from "./solvers.js";

/** `maxIterations` counts Newton's steps. However few they are, each may take this many iterations of its solver. */
const MODEL_ITERATIONS = 2000;

/** Each step minimises a weighted squared error by `inner`. If `started`, the estimate is an earlier fit. */
export function openNewton(
  arena: Arena,
  parts: Parts,
  series: Pointer<"Series">,
  inner: Solver,
  started: boolean,
): Solver {
  const newton = arena.wasm.trendNewton(...parts, series);
  if (started) arena.wasm.trendAdoptLink(newton);
  return function* (penalties, control) {
    const isAdmm = control.method === "admm";
    const maxIterations = Math.max(control.maxIterations, MODEL_ITERATIONS);
    const modelControl: Control = { ...control, maxIterations, onIteration: undefined };
    const steps = solve(arena, newton, isAdmm ? "admm" : "proximal-newton", control);
    for (;;) {
      const tolerance = arena.wasm.trendLinearize(newton, control.tolerance);
      const { state } = yield* inner(penalties, { ...modelControl, tolerance });
      const step = steps.next();
      if (step.done) return { ...step.value, ...(state && { state }) };
      yield step.value;
    }
  };
}
