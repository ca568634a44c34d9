import type { Grid } from "../core/grid.js";
import { Contenders } from "./contenders.js";
import type { Job } from "./job.js";
import { lastFit, type Model, type Score, type ScoredModel, scoresTask } from "./model.js";
import { chainsOf, describeSetting, makeChain, type PathSettings, warnOfFailures } from "./path.js";
import { runTasks } from "./pool.js";
import type { GridRow, Outcome, TuneResult } from "./results.js";
import { ScoreTable } from "./scores.js";
import { select, type Ties } from "./select.js";
import { controlOf, defaultControl, REMEDIES, succeeded } from "./solve.js";
import { countedAs } from "./steps.js";

/** A training problem, and what its fits are scored on. */
export interface Split<Problem, Holdout> {
  problem: Problem;
  holdout: Holdout;
}

export interface Search<Problem, Setting, Holdout> {
  /** All the data, for the refit. */
  problem: Problem;
  grid: Grid<Setting>;
  criterion: string;
  /** One for each fold, made when its turn comes. A criterion without folds has one, of all the data. */
  splits: readonly (() => Split<Problem, Holdout>)[];
  /** By default the strongest penalty wins among equal scores. */
  ties?: Ties;
  /** Refit along the chain that leads to the chosen setting, for a model whose answer or speed needs it. */
  warmRefit?: boolean;
  /**
   * A tolerance at which scores are good enough to show what cannot win. The folds are solved to it first, and then
   * only the contenders to the caller's.
   */
  looseTolerance?: number | undefined;
}

export type TuneSettings = PathSettings & { rule: "min" | "1se" };

/** Scores the settings of `grid.chains` on every split, into `table`. */
async function scoreChains<Problem, Setting, Fit extends Outcome, Holdout, Scored extends Score>(
  model: ScoredModel<Problem, Setting, Fit, Holdout, Scored>,
  { grid, splits }: Search<Problem, Setting, Holdout>,
  options: PathSettings,
  job: Job,
  table: ScoreTable<Setting, Scored>,
): Promise<GridRow<Setting>[]> {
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
  for (const [task, results] of outputs.entries()) {
    table.record(Math.floor(task / chains.length), chains[task % chains.length], results);
  }
  return table.rows();
}

/** A caller who tightens the tolerance, or who ends fits by another rule, has every setting solved alike. */
export function mayLoosen(options: PathSettings): boolean {
  const { tolerance, admm } = controlOf(options);
  return tolerance >= defaultControl().tolerance && admm.stop === "gap" && options.warmIterations === undefined;
}

/** Scores every setting on every split, and warns of the fits that failed. */
export async function scoreGrid<Problem, Setting extends object, Fit extends Outcome, Holdout, Scored extends Score>(
  model: ScoredModel<Problem, Setting, Fit, Holdout, Scored>,
  search: Search<Problem, Setting, Holdout>,
  options: PathSettings,
  job: Job,
): Promise<ScoreTable<Setting, Scored>> {
  const { grid, splits, looseTolerance = 0 } = search;
  const table = new ScoreTable<Setting, Scored>(grid.settings, splits.length);
  const score = (chains: number[][], tolerance: number): Promise<GridRow<Setting>[]> =>
    scoreChains(model, { ...search, grid: { ...grid, chains } }, { ...options, tolerance }, job, table);
  const folded = splits.length > 1;
  const loosely = folded && looseTolerance > options.tolerance && mayLoosen(options);
  const fits = grid.settings.length * splits.length;
  job.expect((loosely ? 2 : 1) * fits + 1);

  let rows = await score(grid.chains, loosely ? looseTolerance : options.tolerance);
  if (loosely) {
    const contenders = new Contenders(grid, rows, search.ties);
    let spared = fits;
    for (let chains = contenders.admit(rows); chains.length > 0; chains = contenders.admit(rows)) {
      rows = await score(chains, options.tolerance);
      spared -= chains.flat().length * splits.length;
    }
    job.advance(spared);
  }
  warnOfFailures(job, folded ? "fits on the folds" : "fits", table.outcomes());
  return table;
}

/** Chooses a setting by its row, and refits it on all the data unless that fit is `known` by its index. */
export async function chooseAndRefit<Problem, Setting extends object, Fit extends Outcome>(
  model: Model<Problem, Setting, Fit>,
  search: Omit<Search<Problem, Setting, never>, "splits">,
  rows: GridRow<Setting>[],
  options: TuneSettings,
  job: Job,
  known?: (index: number) => Fit | undefined,
): Promise<TuneResult<Fit, Setting>> {
  const { grid, criterion } = search;
  const { rule } = options;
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
  const fit = known?.(chosen) ?? (await job.drive(countedAs(0, lastFit(model, refit))));
  job.advance(1);
  if (!succeeded(fit.status))
    job.warn(`The refit on all the data did not converge ("${fit.status}"). ${REMEDIES[fit.status]}`);
  return { fit, grid: rows, best, oneSE, criterion, rule, warnings: job.warnings };
}

/** `scoreGrid` and `chooseAndRefit`, for a model whose fits are scored as they are returned. */
export async function runTune<Problem, Setting extends object, Fit extends Outcome, Holdout, Scored extends Score>(
  model: ScoredModel<Problem, Setting, Fit, Holdout, Scored>,
  search: Search<Problem, Setting, Holdout>,
  options: TuneSettings,
  job: Job,
): Promise<TuneResult<Fit, Setting>> {
  const table = await scoreGrid(model, search, options, job);
  return chooseAndRefit(model, search, table.rows(), options, job);
}
