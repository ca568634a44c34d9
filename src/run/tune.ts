import { InputError } from "../core/errors.js";
import type { Grid } from "../core/grid.js";
import type { Job } from "./job.js";
import { fitsTask, type Model, type Score, scoresTask } from "./model.js";
import { chainsOf, describeSetting, makeChain, type PathSettings, warnOfFailures } from "./path.js";
import { runTasks } from "./pool.js";
import type { Outcome, Status, TuneResult } from "./results.js";
import { gridRow, select, type Ties } from "./select.js";
import { REMEDIES, succeeded } from "./solve.js";
import { countedAs } from "./steps.js";

/** A training problem, and what its fits are scored on. */
export interface Split<Problem, Holdout> {
  problem: Problem;
  holdout: Holdout;
}

export interface Search<Problem, Setting, Holdout, Scored> {
  /** All the data, for the refit. */
  problem: Problem;
  grid: Grid<Setting>;
  criterion: string;
  /** One for each fold, made when its turn comes. A criterion without folds has one, of all the data. */
  splits: readonly (() => Split<Problem, Holdout>)[];
  /** A setting's fold scores, where they are not one from each split. `scored` is `table[index]`: each split's whole result. */
  combine?: (scored: Scored[], index: number, table: Scored[][]) => number[];
  /** By default the strongest penalty wins among equal scores. */
  ties?: Ties;
  /** Refit along the chain that leads to the chosen setting, for a model whose answer or speed needs it. */
  warmRefit?: boolean;
}

export type TuneSettings = PathSettings & { rule: "min" | "1se" };

/** Scores every setting on every split. Entry [setting][split] is absent where a chain ended early. */
async function scoreGrid<Problem, Setting, Fit extends Outcome, Holdout, Scored extends Score>(
  model: Model<Problem, Setting, Fit, Holdout, Scored>,
  { grid, splits }: Search<Problem, Setting, Holdout, Scored>,
  options: PathSettings,
  job: Job,
): Promise<(Scored & { status: Status })[][]> {
  const chains = chainsOf(grid, options);
  // Tasks start in order, so one split at a time is kept for all of its chains.
  let current: Split<Problem, Holdout>;
  const inputs = splits.flatMap((makeSplit) =>
    chains.map((indices, c) => () => {
      if (c === 0) current = makeSplit();
      return { ...makeChain(current.problem, grid, indices, options), holdout: current.holdout };
    }),
  );
  const outputs = await runTasks(scoresTask(model), inputs, job);
  const table = grid.settings.map((): (Scored & { status: Status })[] => []);
  for (const [task, scores] of outputs.entries()) {
    for (const [k, scored] of scores.entries()) table[chains[task % chains.length][k]].push(scored);
  }
  return table;
}

/** Chooses a setting by its scores, and refits it on all the data. */
export async function runTune<Problem, Setting extends object, Fit extends Outcome, Holdout, Scored extends Score>(
  model: Model<Problem, Setting, Fit, Holdout, Scored>,
  search: Search<Problem, Setting, Holdout, Scored>,
  options: TuneSettings,
  job: Job,
): Promise<TuneResult<Fit, Setting>> {
  const { grid, splits, criterion, combine } = search;
  const { rule } = options;
  const folded = splits.length > 1;
  job.expect(grid.settings.length * splits.length + 1);

  const table = await scoreGrid(model, search, options, job);
  const rows = table.map((scored, index) => {
    const usable = scored.length === splits.length && scored.every(({ status }) => status !== "unbounded");
    const scores = splits.map((_, k) =>
      scored[k]?.status === "unbounded" ? Infinity : (scored[k]?.score ?? Infinity),
    );
    const combined = combine && usable ? combine(scored, index, table) : scores;
    return gridRow(
      grid.settings[index],
      combined.map((score) => (Number.isNaN(score) ? Infinity : score)),
      folded,
    );
  });
  const statuses = table.flatMap((scored, index) =>
    scored.map(({ status }) => ({ status, setting: grid.settings[index] })),
  );
  warnOfFailures(job, folded ? "fits on the folds" : "fits", statuses);

  if (rows.every(({ score }) => score === Infinity)) {
    const unbounded = statuses.some(({ status }) => status === "unbounded");
    const cause = unbounded
      ? "the fits have no minimum. Try larger penalties"
      : "the scores overflow. Use smaller units";
    throw new InputError(`No setting has a finite score, because ${cause}.`);
  }
  const { best, oneSE, chain, edge } = select(rows, grid, search.ties);
  if (edge) {
    const remedy = `Try ${edge === "largest" ? "larger" : "smaller"} ones.`;
    job.warn(
      `The best setting (${describeSetting(grid.settings[best])}) has the ${edge} ${grid.axis} on the grid. ${remedy}`,
    );
  }

  const chosen = rule === "min" ? best : oneSE;
  const route = search.warmRefit && options.warmStart ? chain.slice(0, chain.indexOf(chosen) + 1) : [chosen];
  const refit = makeChain(search.problem, grid, route, { ...options, warmIterations: undefined });
  const fits = await job.drive(countedAs(1, fitsTask(model).run(refit)));
  const fit = fits[fits.length - 1];
  if (!succeeded(fit.status))
    job.warn(`The refit on all the data did not converge ("${fit.status}"). ${REMEDIES[fit.status]}`);
  return { fit, grid: rows, best, oneSE, criterion, rule, warnings: job.warnings };
}
