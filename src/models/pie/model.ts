// The solvers' facade. The objective is in assembly/models/pie/problem.ts.

import type { Matrix } from "../../core/matrix.js";
import { type Arena, pieWasm } from "../../generated/modules/pie.js";
import { admmRunner } from "../../run/admm.js";
import { lazyFitter } from "../../run/lazy.js";
import type { ScoredModel } from "../../run/model.js";
import type { AdmmState, Certified } from "../../run/results.js";
import { type Control, solve } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { strides } from "../../run/strides.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";
import { loadSample } from "./sample.js";
import { type Holdout, type Scored, scorer } from "./score.js";
import { tableOf, termsOf } from "./terms.js";
import type { Fit, Setting } from "./types.js";

type Loaded = Pointer<"PieProblem">;
type Solved = Certified & Pick<Fit, "state"> & { table: Matrix };
type Solver = (control: Control, lambda: number) => Steps<Solved>;

function openAdmm(arena: Arena, loaded: Loaded, first: Matrix, opening: Control, state?: AdmmState): Solver {
  const solver = arena.wasm.pieAdmm(loaded, arena.matrix(first));
  const admm = admmRunner(arena, solver, opening);
  admm.resume(state);
  return function* (control) {
    const outcome = yield* admm.solve(control);
    return { ...outcome, table: arena.scoped(() => arena.readMatrix(arena.wasm.pieAdmmTerms(solver))) };
  };
}

function openDefault(arena: Arena, loaded: Loaded, first: Matrix): Solver {
  const { wasm } = arena;
  const strideTo = strides();
  let [earlier, table] = [first, first];
  function* descend(control: Control, lambda: number): Steps<Solved> {
    const [start, stride] = [arena.matrix(table), strideTo(lambda, control)];
    if (stride > 0) wasm.pieExtrapolate(start, arena.matrix(earlier), stride);
    const solver = wasm.pieDescent(loaded, start, table !== first);
    const run = solve(arena, solver, "working-set", control);
    for (;;) {
      while (wasm.pieProceedDescent(solver)) yield 0;
      const step = run.next();
      if (step.done) {
        [earlier, table] = [table, arena.readMatrix(wasm.pieWorkingSet(solver))];
        return { ...step.value, table };
      }
      yield 0;
    }
  }
  return (control, lambda) => arena.scopedSteps(descend(control, lambda));
}

export const pieModel: ScoredModel<Problem, Setting, Fit, Holdout, Scored> = {
  name: "pie",
  module: pieWasm,

  open: (arena: Arena, problem, opening, start) =>
    lazyFitter(function* () {
      const { wasm } = arena;
      const { colNames } = problem.x;
      const { loaded, scaling, yMean, learnt } = yield* loadSample(arena, problem);
      const first = arena.readMatrix(wasm.pieUsableTerms(loaded, arena.matrix(tableOf(start?.terms ?? []))));
      const solver =
        opening.method === "admm"
          ? openAdmm(arena, loaded, first, opening, start?.state)
          : openDefault(arena, loaded, first);

      return function* ({ lambda }, control) {
        wasm.pieSetPenalty(loaded, lambda);
        const { table, ...outcome } = yield* solver(control, lambda);
        return {
          terms: termsOf(table, colNames),
          intercept: yMean - arena.scoped(() => wasm.pieMeanEffect(loaded, arena.matrix(table))),
          beta: learnt.beta.slice(),
          means: scaling.means.slice(),
          ...(scaling.scales && { scales: scaling.scales.slice() }),
          ...(colNames && { colNames: [...colNames] }),
          lambda,
          ...outcome,
        };
      };
    }),

  scorer,
};
