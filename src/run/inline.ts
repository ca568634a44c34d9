// `tune` as steps on one thread, for a search inside a synchronous call or inside a task.
import type { Grid } from "../core/grid.js";
import { type Score, type ScoredModel, scoresTask } from "./model.js";
import type { Outcome } from "./results.js";
import { ScoreTable } from "./scores.js";
import { select } from "./select.js";
import { type Control, succeeded } from "./solve.js";
import { countedAs, type Steps } from "./steps.js";
import type { Split } from "./tune.js";

interface InlineSearch<Problem, Setting, Holdout> {
  grid: Grid<Setting>;
  splits: readonly (() => Split<Problem, Holdout>)[];
  rule: "min" | "1se";
  control: Control;
}

/** The setting that cross-validation chooses, and whether every fit on the folds succeeded. It reports no progress. */
export function* chooseSetting<Problem, Setting, Fit extends Outcome, Holdout>(
  model: ScoredModel<Problem, Setting, Fit, Holdout>,
  { grid, splits, rule, control }: InlineSearch<Problem, Setting, Holdout>,
): Steps<{ setting: Setting; sound: boolean }> {
  const table = new ScoreTable<Setting, Score>(grid.settings, splits.length);
  for (const [fold, makeSplit] of splits.entries()) {
    const split = makeSplit();
    for (const chain of grid.chains) {
      const settings = chain.map((index) => grid.settings[index]);
      const scored = yield* countedAs(
        0,
        scoresTask(model).run({ ...split, settings, control, warmIterations: undefined }),
      );
      table.record(fold, chain, scored);
    }
  }
  const { best, oneSE } = select(table.rows(), grid);
  const sound = table.outcomes().every(({ status }) => succeeded(status));
  return { setting: grid.settings[rule === "min" ? best : oneSE], sound };
}
