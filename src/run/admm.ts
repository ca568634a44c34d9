// The facade of assembly/solve/admm.ts.

import { InputError } from "../core/errors.js";
import { Stop } from "../generated/enums.js";
import type { SolveExports } from "../generated/exports.js";
import type { Arena } from "../wasm/arena.js";
import type { Pointer } from "../wasm/pointer.js";
import type { AdmmSettings } from "./options.js";
import type { AdmmState, Certified } from "./results.js";
import { type Control, solve } from "./solve.js";
import type { Steps } from "./steps.js";

const STOP_RULES = { gap: Stop.Gap, residuals: Stop.Residuals, objective: Stop.Objective };

/** Gives a new solver its options. */
function configureAdmm(arena: Arena<SolveExports>, admm: Pointer<"Admm">, settings: AdmmSettings): void {
  const { mu, tauIncrease, tauDecrease, adaptEvery, adaptUntil, relaxation, stop, rho } = settings;
  arena.wasm.admmAdaptation(admm, mu, tauIncrease, tauDecrease, adaptEvery, adaptUntil);
  arena.wasm.admmRelaxation(admm, relaxation);
  arena.wasm.admmStopping(admm, STOP_RULES[stop], settings.absoluteTolerance, settings.relativeTolerance);
  if (rho !== undefined) arena.wasm.admmSetRho(admm, rho);
}

function readState(arena: Arena<SolveExports>, admm: Pointer<"Admm">): AdmmState {
  const { wasm } = arena;
  return {
    rho: wasm.admmRho(admm),
    split: arena.readVector(wasm.admmSplit(admm)),
    dual: arena.readVector(wasm.admmScaledDual(admm)),
  };
}

/** A `rho` among the settings replaces the state's. */
function resume(
  arena: Arena<SolveExports>,
  admm: Pointer<"Admm">,
  { rho, split, dual }: AdmmState,
  settings: AdmmSettings,
): void {
  const { wasm } = arena;
  const size = arena.viewVector(wasm.admmSplit(admm)).length;
  if (split.length !== size || dual.length !== size) {
    throw new InputError(
      `start.state is for another problem: it has ${split.length} entries, and this one needs ${size}.`,
    );
  }
  wasm.admmSetRho(admm, rho);
  arena.viewVector(wasm.admmSplit(admm)).set(split);
  arena.viewVector(wasm.admmScaledDual(admm)).set(dual);
  wasm.admmSetRho(admm, settings.rho ?? rho);
}

export interface AdmmRunner {
  /** Takes up an earlier fit's state, if it has one. */
  resume(state: AdmmState | undefined): void;
  /** Runs from the present iterate. */
  solve(control: Control): Steps<Certified & { state: AdmmState }>;
  /** `resume`, `solve` and the step size alone, for a model that keeps the iterates in a form of its own. */
  resumeRho(rho: number | undefined): void;
  iterate(control: Control): Steps<Certified>;
  rho(): number;
}

/** Configures a new solver. */
export function admmRunner(
  arena: Arena<SolveExports>,
  admm: Pointer<"Admm" | "Solver">,
  { admm: settings }: Control,
): AdmmRunner {
  configureAdmm(arena, admm, settings);
  const iterate = (control: Control): Steps<Certified> => solve(arena, admm, "admm", control);
  return {
    resume: (state) => state && resume(arena, admm, state, settings),
    *solve(control) {
      return { ...(yield* iterate(control)), state: readState(arena, admm) };
    },
    resumeRho: (rho) => rho && arena.wasm.admmSetRho(admm, settings.rho ?? rho),
    iterate,
    rho: () => arena.wasm.admmRho(admm),
  };
}
