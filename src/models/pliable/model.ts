// The solvers' facade. The objective is in assembly/models/pliable/problem.ts.
import { copyOf } from "../../core/copy.js";
import { type Arena, pliableWasm } from "../../generated/modules/pliable.js";
import { admmRunner } from "../../run/admm.js";
import { lazyFitter } from "../../run/lazy.js";
import type { ScoredModel } from "../../run/model.js";
import type { AdmmState, Certified } from "../../run/results.js";
import { type Control, solve } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { strides } from "../../run/strides.js";
import type { Pointer } from "../../wasm/pointer.js";
import { pack, unpack } from "./layout.js";
import type { Problem } from "./problem.js";
import { loadSample } from "./sample.js";
import { type Holdout, scorer } from "./score.js";
import type { Fit, Setting } from "./types.js";

type Solver = (control: Control, setting: Setting) => Steps<Certified & Pick<Fit, "state">>;

function openAdmm(arena: Arena, gap: Pointer<"PliableGap">, opening: Control, state?: AdmmState): Solver {
  const admm = admmRunner(arena, arena.wasm.pliableAdmm(gap), opening);
  admm.resume(state);
  return admm.solve;
}

function openDefault(arena: Arena, gap: Pointer<"PliableGap">): Solver {
  const solver = arena.wasm.pliableDescent(gap);
  const strideTo = strides();
  return (control, { lambda }) => {
    arena.wasm.pliableExtrapolate(solver, strideTo(typeof lambda === "number" ? lambda : lambda[0], control));
    return solve(arena, solver, "block-descent", control);
  };
}

export const pliableModel: ScoredModel<Problem, Setting, Fit, Holdout> = {
  name: "pliable",
  module: pliableWasm,

  open: (arena: Arena, problem, opening, start) =>
    lazyFitter(function* () {
      const { wasm } = arena;
      const { loaded, gap, scalings, setPenalty } = yield* loadSample(arena, problem);
      const iterate = wasm.pliableCoefficients(loaded);
      if (start) arena.viewMatrix(iterate).data.set(pack(start).coefficients.data);
      const solver = opening.method === "admm" ? openAdmm(arena, gap, opening, start?.state) : openDefault(arena, gap);

      return function* (setting, control) {
        setPenalty(setting);
        const outcome = yield* solver(control, setting);
        const intercepts = arena.scoped(() => arena.readMatrix(wasm.pliableIntercepts(loaded)));
        return {
          ...unpack({ coefficients: arena.viewMatrix(iterate), intercepts }, problem),
          ...copyOf({ tree: problem.tree, ...scalings, ...setting }),
          ...outcome,
        };
      };
    }),

  scorer,
};
