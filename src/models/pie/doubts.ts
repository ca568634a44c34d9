// Main effects that a tuning would leave out of its predictions.
import { label } from "../../core/matrix.js";
import { pieWasm } from "../../generated/modules/pie.js";
import { withArena } from "../../wasm/arena.js";
import type { Problem } from "./problem.js";
import { center } from "./sample.js";

/** The chance of a warning where there is no main effect, by Bonferroni's and Chernoff's bounds. */
const FALSE_ALARM = 0.01;
/** A predictor that explains less of y's variance than this is not worth a warning, however sure it is. */
const NOTABLE = 0.02;

export function mainEffectWarnings(problem: Problem): string[] {
  const { x, lassoFolds } = problem;
  if (lassoFolds) return [];
  const critical = Math.sqrt(2 * Math.log(x.cols / FALSE_ALARM));
  const shares = withArena(pieWasm, (arena) => {
    const { columns, y } = center(arena, problem);
    return arena.readVector(arena.wasm.pieExplainedShares(columns, y, critical));
  });
  const most = shares.reduce((a, b) => Math.max(a, b));
  if (most < NOTABLE) return [];
  return [
    `Column ${label(x.colNames, shares.indexOf(most))} alone explains ${Math.round(100 * most)}% of y, but this fit has no ` +
      'main effects, so it will predict poorly. Set the option mainEffects to "lasso", or use discover.',
  ];
}
