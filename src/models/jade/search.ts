// The parts of a search that take fits to find: λ, the end of the γ grid, and each fold's own λ.

import { type Grid, logSpaced, makeGrid } from "../../core/grid.js";
import { type Arena, trendWasm } from "../../generated/modules/trend.js";
import type { Steps } from "../../run/steps.js";
import type { Split } from "../../run/tune.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { openCurves } from "../trend/curves.js";
import type { Holdout } from "../trend/score.js";
import { mapPairs } from "./pairs.js";
import type { Problem } from "./problem.js";
import { chooseLambda, type Probing } from "./smoothing.js";
import type { Setting } from "./types.js";

/** What the caller fixed of a grid. It is plain data, because it travels to a worker with each window. */
export interface Plan extends Probing {
  lambdas: number[][] | undefined;
  gammas: number[] | undefined;
  gammaMax: number | undefined;
  count: number | undefined;
  minRatio: number | undefined;
}

const COUNT = 50;
const MIN_RATIO = 1e-3;
/** The factor by which the search for full fusion strides, and the most strides that it takes. */
const [STRIDE, STRIDES] = [4, 24];
/** The end is found to within this factor. */
const PRECISION = 1.03;

/** The mean weight times the mean difference of a pair, over the mean pair weight: roughly the γ that would fuse unsmoothed data. */
function typicalGamma({ y, weights, pairWeights }: Problem): number {
  const mean = (values: Float64Array): number => {
    const positive = values.filter((value) => value > 0);
    return positive.reduce((sum, value) => sum + value / positive.length, 0);
  };
  const gamma = (mean(weights) * mean(mapPairs(y, (a, b) => Math.abs(a - b)).data)) / mean(pairWeights.data);
  return gamma > 0 && gamma < Infinity ? gamma : 1;
}

/** The least γ at which every pair that has a weight is fused. */
function* fullFusion(arena: Arena, problem: Problem, lambda: number[], { probe }: Probing): Steps<number> {
  const curves = openCurves(arena, problem, probe);
  const weights = problem.pairWeights.data;
  const guess = typicalGamma(problem);
  let [apart, fused] = [0, Infinity];
  for (let gamma = guess, strides = 0; fused > PRECISION * apart && strides < STRIDES; ) {
    yield* curves.solve({ lambda, gamma }, probe);
    if (mapPairs(curves.fitted(), (a, b) => Number(a !== b)).data.some((each, k) => each * weights[k] > 0))
      apart = gamma;
    else fused = gamma;
    if (apart > 0 && fused < Infinity) gamma = Math.sqrt(apart) * Math.sqrt(fused);
    else [gamma, strides] = [apart > 0 ? apart * STRIDE : fused / STRIDE, strides + 1];
  }
  // Groups that never differ have no such γ, and any grid gives the same fits.
  return apart === 0 ? guess : Math.min(fused, apart * STRIDE, Number.MAX_VALUE);
}

function* defaultGammas(problem: Problem, lambda: number[], plan: Plan): Steps<number[]> {
  const { count = COUNT, minRatio = MIN_RATIO } = plan;
  const max = plan.gammaMax ?? (yield* withArenaSteps(trendWasm, (arena) => fullFusion(arena, problem, lambda, plan)));
  return count === 1 ? [max] : [0, ...logSpaced(max, minRatio, count - 1).reverse()];
}

/** All the γ for the first λ, then all for the next. */
export function* gammaGrid(problem: Problem, plan: Plan): Steps<Grid<Setting>> {
  const lines: Setting[][] = [];
  for (const lambda of plan.lambdas ?? [yield* chooseLambda(problem, plan)]) {
    const gammas = plan.gammas ?? (yield* defaultGammas(problem, lambda, plan));
    lines.push(gammas.map((gamma) => ({ lambda: [...lambda], gamma })));
  }
  return makeGrid(lines, "gamma");
}

type Splits = (() => Split<Problem, Holdout>)[];

/** An automatic λ is learnt again in each fold, from the cells that it trains on. */
export function* withOwnLambdas(splits: Splits, plan: Plan): Steps<Splits> {
  if (plan.lambdas) return splits;
  const learnt: Splits = [];
  for (const makeSplit of splits) {
    const lambda = yield* chooseLambda(makeSplit().problem, plan);
    learnt.push(() => {
      const { problem, holdout } = makeSplit();
      return { problem: { ...problem, lambda }, holdout };
    });
  }
  return learnt;
}
