// The default values of λ. Workers import this, so it imports no options.
import { logSpaced } from "../../core/grid.js";
import { type Arena, trendWasm } from "../../generated/modules/trend.js";
import { withArena } from "../../wasm/arena.js";
import { loadProblem } from "./curves.js";
import type { Problem } from "./problem.js";
import { makeLayout } from "./sites.js";

interface Spacing {
  lambdaMax?: number | undefined;
  count?: number | undefined;
  minRatio?: number | undefined;
}

const COUNT = 30;
/** The grid spans at least this ratio. */
const MAX_RATIO = 1e-3;
/** The share of the typical row's own λ at which nearly every row is a knot. */
const NEARLY_DATA = 0.25;
/** Lifts a family's largest λ clear of what the last Newton step leaves in the multipliers. */
const NEWTON_MARGIN = 1 + 1e-6;

/** Without the missing rows, and as if they were measurements. */
function observedRows({ order, y, weights, positions, sites, siteOf }: Problem): Problem {
  if (!weights.includes(0)) return { order, y, weights, positions, sites, siteOf };
  const pick = (values: Float64Array): Float64Array => values.filter((_, row) => weights[row] > 0);
  const data = pick(y.data);
  return { ...makeLayout(pick(positions)), order, y: { rows: data.length, cols: 1, data }, weights: pick(weights) };
}

/** A λ at which the fit nearly follows the data, whatever their number, order and spacing, and in any family. */
function lambdaMin(problem: Problem): number | undefined {
  const lambdas = withArena(trendWasm, (arena) =>
    arena.readVector(arena.wasm.trendRowLambdas(loadProblem(arena, observedRows(problem)).loaded)),
  );
  const sorted = lambdas.filter((lambda) => lambda > 0).sort();
  return sorted.length > 0 ? NEARLY_DATA * sorted[sorted.length >> 1] : undefined;
}

/** The least λ that leaves no knot. */
function lambdaMax(arena: Arena, problem: Problem): number {
  const { loaded, series } = loadProblem(arena, problem);
  if (series) arena.wasm.trendLinearizeAtPolynomial(loaded, series);
  return arena.wasm.trendLambdaMax(loaded) * (series ? NEWTON_MARGIN : 1);
}

export function defaultLambdas(problem: Problem, options: Spacing = {}): number[] {
  const knotless = options.lambdaMax ?? withArena(trendWasm, (arena) => lambdaMax(arena, problem));
  // Data that is a polynomial has no knot to remove, and any grid gives the same fits.
  const max = knotless > 0 ? Math.min(knotless, Number.MAX_VALUE) : 1;
  const ratio = options.minRatio ?? (knotless > 0 ? Math.min((lambdaMin(problem) ?? max) / max, MAX_RATIO) : MAX_RATIO);
  return logSpaced(max, ratio, options.count ?? COUNT);
}
