// What a model gives to `fit`, `path` and `tune`, and the two tasks that those are made of.

import { type Arena, withArena, withArenaSteps } from "../wasm/arena.js";
import type { WasmModule } from "../wasm/module.js";
import type { Outcome, Status } from "./results.js";
import { type Control, controlOf, defaultControl, type SolverSettings } from "./solve.js";
import { countedAs, finish, type Steps } from "./steps.js";
import type { Task } from "./task.js";

/** Solves at one setting, starting from wherever the last call ended. */
export type Fitter<Setting, Fit> = (setting: Setting, control: Control) => Steps<Fit>;

/** A fit's merit on held-out data. A model may add whatever else it wants back from a fold. */
export interface Score {
  /** Lower is better. */
  score: number;
  /** The rest of the chain cannot win. It is skipped, and scores Infinity. */
  last?: boolean;
}

/** A problem, a setting and a holdout are plain data, because they may travel to a worker. */
export interface Model<Problem, Setting, Fit extends Outcome> {
  readonly name: string;
  /** The module whose arenas `open` and `scorer` are given. */
  readonly module: WasmModule;
  /** Loads a problem, ready for the method in `control`. The first fit starts from `start`, or cold. */
  open(arena: Arena, problem: Problem, control: Control, start?: Fit): Fitter<Setting, Fit>;
}

export interface ScoredModel<Problem, Setting, Fit extends Outcome, Holdout, Scored extends Score = Score>
  extends Model<Problem, Setting, Fit> {
  /** Loads held-out data, to score the fits of `problem`. What the scoring allocates is freed after each fit. */
  scorer(arena: Arena, holdout: Holdout, problem: Problem): (fit: Fit) => Scored;
}

/** Settings to solve in turn, each from the one before. */
export interface Chain<Problem, Setting> {
  problem: Problem;
  settings: Setting[];
  control: Control;
  warmIterations: number | undefined;
}

/** The control of a chain's fits after its first. */
export function warmControlOf({ control, warmIterations = Infinity }: Chain<unknown, unknown>): Control {
  return warmIterations <= control.maxIterations
    ? { ...control, maxIterations: warmIterations, oneStep: true }
    : control;
}

/** One synchronous fit, which carries `warnings` if there are any. */
export function runFit<Problem, Setting, Fit extends Outcome>(
  model: Model<Problem, Setting, Fit>,
  problem: Problem,
  setting: Setting,
  options: SolverSettings & { start?: Fit | undefined },
  warnings: string[] = [],
): Fit {
  const control = controlOf(options);
  const fit = withArena(model.module, (arena) =>
    finish(model.open(arena, problem, control, options.start)(setting, control)),
  );
  return warnings.length > 0 ? { ...fit, warnings } : fit;
}

/** One fit at the default tolerance, as steps, for the refit of a `discover`. It ends by yielding one unit. */
export function runOnce<Problem, Setting, Fit extends Outcome>(
  model: Model<Problem, Setting, Fit>,
  problem: Problem,
  setting: Setting,
): Steps<Fit> {
  const control = defaultControl();
  return countedAs(
    1,
    withArenaSteps(model.module, (arena) => model.open(arena, problem, control)(setting, control)),
  );
}

/** Solves a chain, and keeps what `reader` makes of each fit until `isLast`. Yields one unit for each setting. */
function* runChain<Problem, Setting, Fit extends Outcome, Kept>(
  model: Model<Problem, Setting, Fit>,
  chain: Chain<Problem, Setting>,
  reader: (arena: Arena) => (fit: Fit) => Kept,
  isLast: (kept: Kept) => boolean,
): Steps<Kept[]> {
  const { problem, settings, control } = chain;
  const warmControl = warmControlOf(chain);
  const results: Kept[] = [];
  let ended = false;

  function* untilFailure(arena: Arena): Steps<void> {
    const fitter = model.open(arena, problem, control);
    const read = reader(arena);
    for (let next = control; !ended; next = warmControl) {
      const fit = yield* fitter(settings[results.length], next);
      const kept = arena.scoped(() => read(fit));
      ended = results.push(kept) === settings.length || isLast(kept);
      yield ended ? 1 + settings.length - results.length : 1;
      // A diverged iterate would spoil the next fit, which starts cold instead.
      if (fit.status === "unbounded" || !Number.isFinite(fit.objective)) return;
    }
  }

  while (!ended) yield* withArenaSteps(model.module, untilFailure);
  return results;
}

/** The task that returns a chain's fits. */
export function fitsTask<Problem, Setting, Fit extends Outcome>(
  model: Model<Problem, Setting, Fit>,
): Task<Chain<Problem, Setting>, Fit[]> {
  const keep = (fit: Fit): Fit => fit;
  return {
    name: `${model.name}.fits`,
    modules: [model.module],
    run: (chain) =>
      runChain(
        model,
        chain,
        () => keep,
        () => false,
      ),
  };
}

/** A chain's last fit. The others are let go as they are passed. */
export function* lastFit<Problem, Setting, Fit extends Outcome>(
  model: Model<Problem, Setting, Fit>,
  chain: Chain<Problem, Setting>,
): Steps<Fit> {
  const latest: Fit[] = [];
  const keep = (fit: Fit): void => {
    latest[0] = fit;
  };
  yield* runChain(
    model,
    chain,
    () => keep,
    () => false,
  );
  return latest[0];
}

/** The task that returns a chain's scores on held-out data. */
export function scoresTask<Problem, Setting, Fit extends Outcome, Holdout, Scored extends Score>(
  model: ScoredModel<Problem, Setting, Fit, Holdout, Scored>,
): Task<Chain<Problem, Setting> & { holdout: Holdout }, (Scored & { status: Status })[]> {
  return {
    name: `${model.name}.scores`,
    modules: [model.module],
    run(chain) {
      const reader = (arena: Arena): ((fit: Fit) => Scored & { status: Status }) => {
        const score = model.scorer(arena, chain.holdout, chain.problem);
        return (fit) => ({ ...score(fit), status: fit.status });
      };
      return runChain(model, chain, reader, (scored) => scored.last === true);
    },
  };
}

/** What a worker must know to serve a model. */
export function tasksOf<Problem, Setting, Fit extends Outcome, Holdout, Scored extends Score>(
  model: ScoredModel<Problem, Setting, Fit, Holdout, Scored>,
): Task<never, unknown>[] {
  return [fitsTask(model), scoresTask(model)];
}
