import { FAMILIES } from "./families.js";
import type { Problem } from "./problem.js";
import type { Curve } from "./types.js";

/** The part of a fit that describes its curve, from θ at each row. */
export function curveOf(problem: Problem, theta: Float64Array, knots: number[]): Curve {
  const { order, positions, sites, family, exposure, dates } = problem;
  const expected = (link: number, row: number): number => {
    const size = exposure?.[row] ?? 1;
    return FAMILIES[family ?? "gaussian"].mean(link) * (Number.isNaN(size) ? 1 : size);
  };
  return {
    fitted: family ? theta.map(expected) : theta,
    positions: positions.slice(),
    order,
    knots,
    knotPositions: knots.map((row) => sites[row + order]),
    df: knots.length + order + 1,
    ...(family && { family, link: theta }),
    ...(dates && { dates }),
  };
}
