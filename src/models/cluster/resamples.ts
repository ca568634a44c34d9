// Resamples of the rows, and the appraisals of their fits, made only when they are asked for.
import type { Grid } from "../../core/grid.js";
import { selectRows } from "../../core/matrix.js";
import type { Job } from "../../run/job.js";
import { scoresTask } from "../../run/model.js";
import { chainsOf, makeChain, type PathSettings } from "../../run/path.js";
import { runTasks } from "../../run/pool.js";
import type { Status } from "../../run/results.js";
import type { Steps } from "../../run/steps.js";
import { edgesAmong } from "./edges.js";
import { groupingModel } from "./model.js";
import { neighborEdges } from "./neighbors.js";
import { type DataSettings, graphSettings, type Problem } from "./problem.js";
import type { Appraisal } from "./score.js";
import type { Setting } from "./types.js";

/** The problem of each sample of the rows. Its data are copied when its turn comes. */
export function* resamplesOf(
  problem: Problem,
  samples: readonly number[][],
  options: DataSettings,
): Steps<(() => Problem)[]> {
  const { x, standardize } = problem;
  const problems: (() => Problem)[] = [];
  for (const rows of samples) {
    // The edges that remain of a given graph are made heavier, so that a row's expected pull stays the same.
    const edges = options.edges
      ? edgesAmong(problem.edges, rows, x.rows, x.rows / rows.length)
      : yield* neighborEdges(selectRows(x, rows), standardize, graphSettings(options));
    problems.push(() => ({ ...problem, x: selectRows(x, rows), edges, share: rows.length / x.rows, settles: false }));
  }
  return problems;
}

type Entry = Appraisal & { status: Status; loose: boolean };

/** The fits of some problems on one grid. */
export class FitTable {
  /** The number of fits that have been made. */
  solved = 0;
  private readonly entries: Entry[][];

  constructor(
    private readonly problems: readonly (() => Problem)[],
    private readonly grid: Grid<Setting>,
    private readonly options: PathSettings,
    private readonly job: Job,
  ) {
    this.entries = problems.map(() => []);
  }

  /** The fit of problem k at a setting, which must have been asked for. */
  at(k: number, index: number): Appraisal {
    return this.entries[k][index];
  }

  /**
   * Makes the `wanted` fits of each problem, to the caller's tolerance or to `looseTolerance`, unless they have been
   * made as closely. Returns how many it made.
   */
  async solve(wanted: (k: number) => readonly number[], looseTolerance?: number): Promise<number> {
    const { grid, entries } = this;
    const loose = looseTolerance !== undefined;
    const options = { ...this.options, tolerance: looseTolerance ?? this.options.tolerance };
    const runs = entries.flatMap((made, k) => {
      const lacking = new Set(wanted(k).filter((index) => !made[index] || (made[index].loose && !loose)));
      const chains = chainsOf(grid, options).map((chain) => chain.filter((index) => lacking.has(index)));
      return chains.flatMap((indices) => (indices.length > 0 ? [{ k, indices }] : []));
    });
    if (runs.length === 0) return 0;
    const inputs = runs.map(({ k, indices }) => () => {
      const problem = { ...this.problems[k](), ...(loose && { settles: false }) };
      return { ...makeChain(problem, grid, indices, options), holdout: undefined };
    });
    const outputs = await runTasks(scoresTask(groupingModel), inputs, this.job);
    for (const [r, { k, indices }] of runs.entries())
      for (const [place, index] of indices.entries()) entries[k][index] = { ...outputs[r][place], loose };
    const count = outputs.flat().length;
    this.solved += count;
    return count;
  }

  outcomes(): { status: Status; setting: Setting }[] {
    return this.entries.flatMap((made) =>
      made.flatMap(({ status }, index) => ({ status, setting: this.grid.settings[index] })),
    );
  }
}
