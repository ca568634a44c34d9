// The two ends of the range in which λ matters, for one curve, in the caller's units.

import { RIGID } from "../../linalg/banded";
import { absoluteDifferences } from "../../linalg/differences";
import { hadamard, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { TrendProblem } from "./problem";

/** Lifts the largest multiplier clear of its own rounding error. */
const MARGIN = 1e-9;
/** Residuals this small, in units of the data's size, are rounding. */
const EXACT = 1e-13;

/** The least λ that leaves no knot: the largest multiplier in the polynomial fit. It is 0 if that fit is exact. */
export function trendLambdaMax(problem: TrendProblem): f64 {
  const sample = problem.sample;
  const start = mark();
  const theta = scratchVector(sample.n);
  const rows = newVector(sample.n);
  hadamard(theta.data, -1, sample.weights.data, sample.y.data, sample.n);
  problem.system.factor(sample.weights, scratchVector(sample.n).fill(RIGID));
  problem.system.solve(theta, rows);
  const noise = EXACT + f64.EPSILON * abs(sample.center);
  let exact = true;
  for (let i = 0; exact && i < sample.n; i++) exact = sample.weights[i] === 0 || abs(sample.y[i] - theta[i]) <= noise;
  const largest = exact ? 0 : RIGID * maxAbs(rows.data, sample.n);
  release(start);
  return largest * (1 + MARGIN) * problem.lambdaUnit;
}

/** For each row of D, a λ below which that row alone could not smooth its data: |Dy| / (|D| w^−½)². */
export function trendRowLambdas(problem: TrendProblem): Vector {
  const sample = problem.sample;
  const lambdas = scratchVector(sample.n);
  const spreads = scratchVector(sample.n);
  for (let i = 0; i < sample.n; i++) spreads[i] = 1 / sqrt(sample.weights[i]);
  absoluteDifferences(spreads.data, spreads.data, sample.t, problem.order);
  problem.apply(lambdas, sample.y);
  const unit = problem.lambdaUnit;
  for (let i = 0; i < sample.n - problem.order - 1; i++)
    lambdas[i] = (abs(lambdas[i]) / spreads[i] / spreads[i]) * unit;
  return lambdas;
}
