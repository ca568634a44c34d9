import { type Grid, makeGrid } from "../../core/grid.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import { defaultValues, givenValues } from "../../run/options.js";
import type { gridOptions } from "./options.js";
import type { Problem } from "./problem.js";
import type { Setting } from "./types.js";

const COUNT = 20;
const MIN_RATIO = 0.01;

function largestOffDiagonal(d: number, entry: (i: number, j: number) => number): number {
  let largest = 0;
  for (let i = 0; i < d; i++)
    for (let j = 0; j < d; j++) if (i !== j) largest = Math.max(largest, Math.abs(entry(i, j)));
  return largest;
}

/** The λ from which the best diagonal V is stationary. The loss's gradient there is Uᵢᵢ Wᵢⱼ Rᵢⱼ Uⱼⱼ. */
function emptyFrom({ r: { cols: d, data: r }, w, dag }: Problem): number {
  const own = (i: number): number => (dag ? 1 : r[i * d + i] || 1);
  return largestOffDiagonal(d, (i, j) => own(i) * w.data[i * d + j] * r[i * d + j] * own(j));
}

/** The largest effect, unless the weights would leave every fit down from there without an edge. */
function defaultMax(problem: Problem): number {
  const { cols: d, data } = problem.r;
  const largest = largestOffDiagonal(d, (i, j) => data[i * d + j]);
  const empty = emptyFrom(problem);
  return empty < MIN_RATIO * largest ? empty : largest;
}

/** All the λ for the first γ, then all for the next. Without `problem`, the grid has only the right size. */
export function inspreGrid(options: Checked<typeof gridOptions>, problem?: Problem): Grid<Setting> {
  atMostOne(options, "gamma", "gammas", "gammaRatio");
  const { gammaRatio } = options;
  const lambdas =
    givenValues(options, "lambda", "lambdas", ["lambdaMax", "count", "minRatio"]) ??
    defaultValues(options, options.lambdaMax ?? (problem ? defaultMax(problem) : 1), COUNT, MIN_RATIO);
  const gammas = givenValues(options, "gamma", "gammas");
  const others = gammas?.map((gamma) => ({ gamma })) ?? [gammaRatio === undefined ? {} : { gammaRatio }];
  const grid = makeGrid(
    others.map((other) => lambdas.map((lambda): Setting => ({ lambda, ...other }))),
    "lambda",
  );
  const empty = problem ? emptyFrom(problem) : Infinity;
  return { ...grid, saturated: lambdas.some((lambda) => lambda >= empty) };
}

/** Warns of a grid to choose from whose fits are all alike. */
export function flatGridWarnings({ strengths }: Grid<Setting>, problem: Problem): string[] {
  const empty = emptyFrom(problem);
  if (new Set(strengths).size === 1 || empty === 0 || strengths.some((lambda) => lambda < empty)) return [];
  return [`No edge enters above lambda = ${Number(empty.toPrecision(4))}, and so none on the grid. Try smaller ones.`];
}
