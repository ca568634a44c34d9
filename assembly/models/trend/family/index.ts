// What src/models/trend calls for counts and proportions.
import { newIndices } from "../../../memory/vector";
import { Estimate } from "../estimate";
import { TrendGap } from "../gap";
import { TrendProblem } from "../problem";
import { Sample } from "../sample";
import { Distribution, newFamily } from "./families";
import { linearize, moveToLink, ProximalNewton } from "./newton";
import { Series } from "./series";
import { Spline } from "./spline";

/** Takes the sample's data as a series of that family, and leaves a quadratic model of it in the sample. */
export function trendOnLink(sample: Sample, distribution: Distribution, tieLoss: f64): Series {
  const series = Series.of(sample, newFamily(distribution));
  moveToLink(sample, series, tieLoss);
  return series;
}

/** The model there has the multipliers of the fit with no knots. */
export function trendLinearizeAtPolynomial(problem: TrendProblem, series: Series): void {
  linearize(problem.sample, series, new Spline(series, problem.order, 0, series.n, newIndices(0)).fit().theta);
}

export function trendNewton(
  problem: TrendProblem,
  estimate: Estimate,
  model: TrendGap,
  series: Series,
): ProximalNewton {
  return new ProximalNewton(problem, estimate, model, series);
}

export function trendAdoptLink(solver: ProximalNewton): void {
  solver.adopt();
}

export function trendLinearize(solver: ProximalNewton, tolerance: f64): f64 {
  return solver.prepare(tolerance);
}
