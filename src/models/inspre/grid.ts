import { type Grid, makeGrid } from "../../core/grid.js";
import type { Matrix } from "../../core/matrix.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import { defaultValues, givenValues } from "../../run/options.js";
import type { gridOptions } from "./options.js";
import type { Setting } from "./types.js";

const COUNT = 20;
const MIN_RATIO = 0.01;

function largestOffDiagonal({ cols, data }: Matrix): number {
  return data.reduce((largest, effect, k) => (k % (cols + 1) === 0 ? largest : Math.max(largest, Math.abs(effect))), 0);
}

/** All the λ for the first γ, then all for the next. Without `effects`, the grid has only the right size. */
export function inspreGrid(options: Checked<typeof gridOptions>, effects?: Matrix): Grid<Setting> {
  atMostOne(options, "gamma", "gammas", "gammaRatio");
  const { gammaRatio } = options;
  const lambdas =
    givenValues(options, "lambda", "lambdas", ["lambdaMax", "count", "minRatio"]) ??
    defaultValues(options, options.lambdaMax ?? (effects ? largestOffDiagonal(effects) : 1), COUNT, MIN_RATIO);
  const gammas = givenValues(options, "gamma", "gammas");
  const others = gammas?.map((gamma) => ({ gamma })) ?? [gammaRatio === undefined ? {} : { gammaRatio }];
  return makeGrid(
    others.map((other) => lambdas.map((lambda): Setting => ({ lambda, ...other }))),
    "lambda",
  );
}
