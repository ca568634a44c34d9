import { type Grid, makeGrid } from "../../core/grid.js";
import type { Checked } from "../../core/schema.js";
import { clusterWasm } from "../../generated/modules/cluster.js";
import { defaultValues, givenValues } from "../../run/options.js";
import { type Control, controlOf, type SolverSettings } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { withArena, withArenaSteps } from "../../wasm/arena.js";
import { learnScaling } from "../../wasm/moments.js";
import { Engine, innerControl } from "./engine.js";
import type { gridOptions } from "./options.js";
import type { Problem } from "./problem.js";
import type { Setting } from "./types.js";

type GridSettings = Checked<typeof gridOptions>;

const COUNT = 20;
/** The grid starts at this share of the γ₁ that a typical edge needs to close, and spans a decade at least. */
const [START, MAX_RATIO] = [0.25, 0.1];
/** The search for the grid's end passes each bound by a margin, and grows by a least factor. */
const [MARGIN, GROWTH] = [1.05, 1.2];
/** Its tolerance on the way, and for the fit that confirms the end. */
const [ROUGH, CLOSE] = [1e-3, 1e-6];
/** The thresholds that `tune` tries, as shares of the one that drops every feature. */
const THRESHOLDS = [0, 0.05, 0.15, 0.3, 0.45, 0.6];

export interface Penalties {
  gamma1s: number[] | undefined;
  gamma2s: number[] | undefined;
}

export function givenPenalties(options: GridSettings): Penalties {
  return {
    gamma1s: givenValues(options, "gamma1", "gamma1s", ["gamma1Max", "count", "minRatio"]),
    gamma2s: givenValues(options, "gamma2", "gamma2s"),
  };
}

/** From no feature penalty to one that leaves only the strongest features. */
export function defaultGamma2s({ x, standardize, featureWeights }: Problem): number[] {
  const squares = withArena(clusterWasm, (arena) => {
    const rows = arena.matrix(x);
    learnScaling(arena, rows, standardize);
    // With every row a cluster of its own, a feature's gain is its whole sum of squares.
    const apart = arena.indices(Array.from({ length: x.rows }, (_, i) => i));
    return arena.readVector(arena.wasm.clusterFeatureGains(rows, apart, x.rows, 0));
  });
  const adaptive = featureWeights === "adaptive";
  const largest = squares.reduce((most, square, f) => {
    const drops = adaptive ? square : Math.sqrt(square) / featureWeights[f];
    return drops < Infinity ? Math.max(most, drops) : most;
  }, 0);
  return largest > 0 && x.cols > 1 ? THRESHOLDS.map((share) => largest * (adaptive ? share * share : share)) : [0];
}

/** Raises γ₁ from `gamma1` until each piece of the graph is one cluster. Each fit's clusters bound how far is needed. */
function* fullFusion(
  engine: Engine,
  gamma1: number,
  solveAt: (gamma1: number, tolerance: number) => Steps<unknown>,
): Steps<number> {
  for (let tolerance = ROUGH; ; ) {
    yield* solveAt(gamma1, tolerance);
    const bound = engine.fusionBound();
    const next = Math.max(MARGIN * bound, GROWTH * gamma1);
    if (bound < 0 ? tolerance === CLOSE : next === Infinity) return gamma1;
    if (bound < 0) tolerance = CLOSE;
    else gamma1 = next;
  }
}

function defaultGamma1s(problem: Problem, gamma2s: number[], options: GridSettings & SolverSettings): Steps<number[]> {
  const { featureWeights } = problem;
  // What fuses every piece without a feature penalty does so with any.
  const single = gamma2s.length === 1 && featureWeights !== "adaptive";
  const [gamma2, weights] = single ? [gamma2s[0], featureWeights] : [0, []];
  const control = (tolerance: number): Control => innerControl(controlOf(options), tolerance);
  return withArenaSteps(clusterWasm, function* (arena) {
    const engine = new Engine(arena, problem, control(ROUGH));
    const found = engine.typicalFusion();
    const typical = found > 0 && found < Infinity ? found : 1;
    const solveAt = (gamma1: number, tolerance: number) => engine.solve(gamma1, gamma2, weights, control(tolerance));
    const max = options.gamma1Max ?? (yield* fullFusion(engine, START * typical, solveAt));
    return defaultValues(options, max, COUNT, Math.min((START * typical) / max, MAX_RATIO)).reverse();
  });
}

/** All the γ₁ for the first γ₂, then all for the next. */
export function* clusterGrid(
  problem: Problem,
  gamma1s: number[] | undefined,
  gamma2s: number[],
  options: GridSettings & SolverSettings,
): Steps<Grid<Setting>> {
  const values = gamma1s ?? (yield* defaultGamma1s(problem, gamma2s, options));
  const lines = gamma2s.map((gamma2) => values.map((gamma1) => ({ gamma1, gamma2 })));
  return { ...makeGrid(lines, "gamma1", "weakest"), saturated: !gamma1s && options.gamma1Max === undefined };
}
