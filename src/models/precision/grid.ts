import { type Grid, makeGrid } from "../../core/grid.js";
import type { Checked } from "../../core/schema.js";
import { defaultValues, givenValues } from "../../run/options.js";
import type { gridOptions } from "./options.js";
import type { Problem } from "./problem.js";
import type { Setting } from "./types.js";

/** Ridge zeroes nothing, so its grid is placed as if α were this. */
const MIN_ALPHA = 0.2;

/** The least λ at which the lasso's fit is diagonal, apart from entries that are not penalised. */
export function lassoLambdaMax({ s, penaltyWeights }: Pick<Problem, "s"> & Partial<Problem>): number {
  let largest = 0;
  for (let i = 0; i < s.rows; i++) {
    for (let k = i * s.cols; k < i * s.cols + i; k++) {
      const weight = penaltyWeights?.data[k] ?? 1;
      if (weight > 0) largest = Math.max(largest, Math.abs(s.data[k]) / weight);
    }
  }
  return largest;
}

interface GridDefaults {
  alphas: number[];
  minRatio: number;
  /** The largest λ at α = 1. */
  lambdaMax(): number;
}

/** All the λ for the first α, then all for the next. */
export function elasticNetGrid(options: Checked<typeof gridOptions>, defaults: GridDefaults): Grid<Setting> {
  const alphas = givenValues(options, "alpha", "alphas") ?? defaults.alphas;
  const given = givenValues(options, "lambda", "lambdas", ["lambdaMax", "count", "minRatio"]);
  const lassoMax = given || options.lambdaMax ? 0 : defaults.lambdaMax();
  const lines = alphas.map((alpha) => {
    const max = options.lambdaMax ?? lassoMax / Math.max(alpha, MIN_ALPHA);
    return (given ?? defaultValues(options, max, 10, defaults.minRatio)).map((lambda) => ({ lambda, alpha }));
  });
  return makeGrid(lines, "lambda");
}
