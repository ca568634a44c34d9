// The solvers' facade. The objective is in assembly/models/inspre/problem.ts.

import { type Matrix, withNames } from "../../core/matrix.js";
import { type Arena, inspreWasm } from "../../generated/modules/inspre.js";
import { admmRunner } from "../../run/admm.js";
import type { ScoredModel } from "../../run/model.js";
import type { Certified } from "../../run/results.js";
import { type Control, solve } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Pointer } from "../../wasm/pointer.js";
import { AFTER_DRIFT, drifted, driftWarning } from "./drift.js";
import type { Problem } from "./problem.js";
import { type Holdout, type Scored, scorer } from "./score.js";
import type { Fit, Setting } from "./types.js";

type Loaded = Pointer<"InspreProblem">;
/** Runs from the problem's V. What the shared driver calls the gap is the residual. */
type Solver = (control: Control, lambda: number) => Steps<Certified & Pick<Fit, "state">>;

function openAdmm(arena: Arena, loaded: Loaded, problem: Problem, opening: Control, start: Fit | undefined): Solver {
  const solver = arena.wasm.inspreAdmm(loaded, problem.constraint === "UV", problem.innerIterations);
  const admm = admmRunner(arena, solver, opening);
  let state = start?.state;
  return (control) => {
    arena.wasm.insprePrepareAdmm(solver);
    admm.resume(state);
    state = undefined;
    return admm.solve(control);
  };
}

function openDefault(arena: Arena, loaded: Loaded, { driftWindow }: Problem): Solver {
  /** The largest λ at which a fit has drifted. */
  let driftedAt = -1;
  function* descend(control: Control, lambda: number): Steps<Certified> {
    const window = Math.min(lambda <= driftedAt ? AFTER_DRIFT * driftWindow : driftWindow, control.maxIterations);
    const outcome = yield* solve(arena, arena.wasm.inspreDescent(loaded, Math.ceil(window)), "quasi-newton", control);
    if (drifted(outcome, control)) driftedAt = Math.max(driftedAt, lambda);
    return outcome;
  }
  return (control, lambda) => arena.scopedSteps(descend(control, lambda));
}

/** The control for a run that follows `spent` iterations and leaves `spared` for later. */
function share(control: Control, spent: number, spared: number): Control {
  const { onIteration } = control;
  return {
    ...control,
    maxIterations: control.maxIterations - spent - spared,
    onIteration:
      onIteration &&
      (({ iteration, objective, gap }) =>
        onIteration({ iteration: spent + iteration, objective, gap: Infinity, residual: gap })),
  };
}

export const inspreModel: ScoredModel<Problem, Setting, Fit, Holdout, Scored> = {
  name: "inspre",
  module: inspreWasm,

  open(arena: Arena, problem, opening, start) {
    const { wasm } = arena;
    const { r, w, dag, symmetric, pattern } = problem;
    const loaded = wasm.inspreProblem(arena.matrix(r), arena.matrix(w), dag, symmetric);
    if (pattern)
      wasm.inspreRestrict(loaded, arena.matrix({ ...pattern, data: pattern.data.map((v) => Number(v !== 0)) }));
    const starts = wasm.inspreStarts(loaded);
    const solver =
      opening.method === "admm"
        ? openAdmm(arena, loaded, problem, opening, start)
        : openDefault(arena, loaded, problem);
    const read = (matrix: (problem: Loaded) => Pointer<"Matrix">): Matrix =>
      arena.scoped(() => withNames(arena.readMatrix(matrix(loaded)), r.colNames, r.colNames));
    const moveTo = (v: Matrix): void => arena.scoped(() => wasm.inspreMoveTo(loaded, arena.matrix(v)));
    let resumeFrom = start?.v ?? pattern;

    return function* (setting, control) {
      const { lambda, gammaRatio = 0 } = setting;
      let { gamma = 0 } = setting;
      let spent = 0;
      if (resumeFrom) moveTo(resumeFrom);
      resumeFrom = undefined;
      wasm.inspreChooseStart(starts, lambda);
      if (gamma + gammaRatio > 0) {
        // The minimum that counts is the one reached from the fit at γ = 0. The next λ resumes from that fit too.
        if (control.maxIterations > 1) spent = (yield* solver(share(control, 0, 1), lambda)).iterations;
        resumeFrom = read(wasm.inspreV);
        gamma ||= (gammaRatio * wasm.inspreObjective(loaded)) / r.rows;
        wasm.inspreSetGamma(loaded, gamma);
      }
      const { gap: residual, ...last } = yield* solver(share(control, spent, 0), lambda);
      const outcome = { ...last, iterations: spent + last.iterations };
      return {
        v: read(wasm.inspreV),
        u: read(wasm.inspreU),
        network: read(wasm.inspreNetwork),
        dropped: [...problem.dropped],
        ...setting,
        gamma,
        ...outcome,
        residual,
        ...(drifted(outcome, control) && { warnings: [driftWarning(lambda, outcome.iterations)] }),
      };
    };
  },

  scorer,
};
