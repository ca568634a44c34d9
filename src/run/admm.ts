// The facade of assembly/solve/admm.ts.
import { InputError } from "../core/errors.js";
import { group, number, vector } from "../core/rules.js";
import { required } from "../core/schema.js";
import type { Arena } from "../wasm/arena.js";
import type { Pointer } from "../wasm/pointer.js";
import type { AdmmSettings } from "./options.js";
import type { AdmmState } from "./results.js";

/** In the order of Stop in assembly/solve/admm.ts. */
const STOP_RULES = ["gap", "residuals", "objective"];

/** Gives a new solver its options. Call it once, outside any scope that the solver outlives. */
export function configureAdmm(arena: Arena, admm: Pointer<"Admm">, settings: AdmmSettings): void {
  const { mu, tauIncrease, tauDecrease, adaptEvery, adaptUntil, relaxation, stop, rho } = settings;
  const adaptation = [mu, tauIncrease, tauDecrease, adaptEvery, adaptUntil];
  const stopping = [STOP_RULES.indexOf(stop), settings.absoluteTolerance, settings.relativeTolerance];
  arena.wasm.admmConfigure(admm, arena.vector([...adaptation, relaxation, ...stopping]));
  if (rho !== undefined) arena.wasm.admmSetRho(admm, rho);
}

export function readAdmmState(arena: Arena, admm: Pointer<"Admm">): AdmmState {
  const { wasm } = arena;
  return {
    rho: wasm.admmRho(admm),
    split: arena.readVector(wasm.admmSplit(admm)),
    dual: arena.readVector(wasm.admmScaledDual(admm)),
  };
}

const stateRule = group({ rho: required(number({ above: 0 })), split: required(vector()), dual: required(vector()) });

/** Resumes from an earlier fit's state. A `rho` among the settings replaces the state's. */
export function resumeAdmm(arena: Arena, admm: Pointer<"Admm">, state: AdmmState, settings: AdmmSettings): void {
  const { wasm } = arena;
  const size = arena.viewVector(wasm.admmSplit(admm)).length;
  if (size === 0) return;
  const { rho, split, dual } = stateRule.check({ rho: state.rho, split: state.split, dual: state.dual }, "start.state");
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
