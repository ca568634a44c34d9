// `tune` as steps on one thread, for a search inside a synchronous call or inside a task.
import type { Grid } from "../core/grid.js";
import { type Model, scoresTask } from "./model.js";
import type { Outcome } from "./results.js";
import { gridRow, select } from "./select.js";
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
  model: Model<Problem, Setting, Fit, Holdout>,
  { grid, splits, rule, control }: InlineSearch<Problem, Setting, Holdout>,
): Steps<{ setting: Setting; sound: boolean }> {
  const scores = grid.settings.map((): number[] => []);
  let sound = true;
  for (const makeSplit of splits) {
    const split = makeSplit();
    for (const chain of grid.chains) {
      const settings = chain.map((index) => grid.settings[index]);
      const scored = yield* countedAs(
        0,
        scoresTask(model).run({ ...split, settings, control, warmIterations: undefined }),
      );
      for (const [k, { score }] of scored.entries()) scores[chain[k]].push(Number.isNaN(score) ? Infinity : score);
      sound &&= scored.every(({ status }) => succeeded(status));
    }
  }
  const rows = grid.settings.map((setting, index) => gridRow(setting, scores[index], true));
  const { best, oneSE } = select(rows, grid);
  return { setting: grid.settings[rule === "min" ? best : oneSE], sound };
}
