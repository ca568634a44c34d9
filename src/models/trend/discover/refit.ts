// The maximum likelihood fit at every row, with the findings as its only knots.
import { defaultControl } from "../../../run/solve.js";
import { FAMILIES } from "../families.js";
import { curveOf } from "../fits.js";
import type { Problem } from "../problem.js";
import type { Fit } from "../types.js";
import type { Prepared, Surveyed } from "./prepare.js";
import type { Noise } from "./search.js";

/** A jump's variance is found among this many knots on each side. The influence of the rest falls geometrically. */
const NEIGHBORS = 4;

export interface Refit {
  fit: Fit;
  jumps: { estimate: number; standardError: number }[];
}

/**
 * The standard error of the k-th jump, in the sample's units. A corner's place is estimated too. To first order, moving
 * a knot is sharing its jump with the next row, so that row is freed where there is room. AR(1) noise multiplies a
 * variance by at most (1 + ρ)/(1 − ρ), and by that on long pieces.
 */
function jumpError(
  { arena, series, sites }: Surveyed,
  order: number,
  knots: number[],
  k: number,
  noise: Noise,
): number {
  const [first, last] = [Math.max(k - NEIGHBORS, 0), Math.min(k + NEIGHBORS, knots.length - 1)];
  const endOf = (j: number): number => (j + 1 < knots.length ? knots[j + 1] + order + 1 : sites.length);
  const rowsOf = (j: number): number[] =>
    order > 0 && endOf(j) - knots[j] > 3 * (order + 1) ? [knots[j], knots[j] + 1] : [knots[j]];
  const free = knots.slice(first, last + 1).flatMap((_, j) => rowsOf(first + j));
  const variance = arena.scoped(() => {
    const spline = arena.wasm.fitSpline(series, order, (knots[first - 1] ?? -1) + 1, endOf(last), arena.indices(free));
    return arena.wasm.splineJumpVariance(spline, knots[k], rowsOf(k).length);
  });
  return Math.sqrt((variance * noise.variance * (1 + noise.autocorrelation)) / (1 - noise.autocorrelation));
}

/** `found` are rows of D on the sites that were searched. */
export function refit(data: Prepared, problem: Problem, found: number[], noise: Noise): Refit {
  const { arena, all, sample, searched } = data;
  const knots = found.map((row) => searched.sites[row + 1] - 1);
  const outliers = new Set(data.outliers);
  const { wasm } = arena;
  const { order, sites, siteOf, y, weights, family } = problem;
  const units = arena.readVector(wasm.sampleUnits(sample));
  const [yUnit, weightUnit, center] = family ? [1, 1, 0] : units;
  const jumpUnit = yUnit / units[3] ** order;

  wasm.omitSites(all, arena.indices(data.outliers));
  const spline = wasm.fitSpline(all, order, 0, sites.length, arena.indices(knots));
  const values = arena.readVector(wasm.splineValues(spline));
  const rows = arena.readVector(wasm.splineJumps(spline));
  const [gap, floor, iterations] = arena.readVector(wasm.splineOutcome(spline));
  const theta = Float64Array.from(siteOf, (site) => (values[site] + center) * yUnit);
  const { deviance } = FAMILIES[family ?? "gaussian"];
  const objective = theta.reduce(
    (sum, value, row) =>
      weights[row] > 0 && !outliers.has(siteOf[row]) ? sum + (weights[row] * deviance(y.data[row], value)) / 2 : sum,
    0,
  );
  const lossUnit = weightUnit * yUnit * yUnit;
  const converged = (gap - floor) * lossUnit <= defaultControl().tolerance * objective;
  const fit: Fit = {
    ...curveOf(problem, theta, knots),
    lambda: 0,
    status: converged ? "converged" : "stalled",
    objective,
    gap: gap * lossUnit,
    iterations,
    method: family ? "newton" : "closed-form",
  };
  const jumps = knots.map((row, k) => ({
    estimate: rows[row] * jumpUnit,
    standardError: jumpError(searched, order, found, k, noise) * jumpUnit,
  }));
  return { fit, jumps };
}
