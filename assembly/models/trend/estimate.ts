// From a solver's estimate to a fit with exact structure. An iterate is never exactly fused, and its Dθ is
// never exactly sparse. So a solver says which rows it believes to be nonzero, and the fit is the minimiser on
// that support: the other rows are held at zero, and on these |c| is linear.
import { RIGID, SLACK } from "../../linalg/banded";
import { axpy, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newSpan, newVector, Span, scratchVector, Vector } from "../../memory/vector";
import { equalizeFused } from "./fusion";
import { TrendProblem } from "./problem";

/** The entry of Q that holds a pair together. It shares a row of R with the weights, so that ε² times this must be negligible. */
const FUSED = 1e18;
/** A refinement this small would only add to the rounding in Dθ. */
const SETTLED = 1e-14;
/** In a guess, the share of its bound that it takes to double a nonzero row. */
const GUESS_SOFTNESS = 1e-4;
/** In a guess, the share of the objective's scale that is left to the rows at zero. */
const GUESS_GAP = 1e-8;
/** The relative error of a fit's values, which are sums along each piece. */
const STORED_ERROR = 32 * f64.EPSILON;

export class Estimate {
  /** 1 where the row is believed to be nonzero. */
  readonly free: Span<u8>;
  /** The estimate of c. */
  readonly value: Vector;
  /** The estimate of z, within its bounds. */
  readonly multiplier: Vector;
  /** dz/dc, the Hessian of a barrier for the penalty: how readily each multiplier may change. */
  readonly hessian: Vector;
  /** The estimate of θ, which `fit` replaces with the fit. */
  readonly theta: Vector;
  /**
   * With several groups, the estimate of θ with only its fusions made exact. Holding D and the pairs at once can
   * join two curves far beyond a site that was wrongly called fused, and this is then the better fit.
   */
  readonly spare: Vector;

  constructor(private readonly problem: TrendProblem) {
    this.free = newSpan<u8>(problem.bounds.length);
    this.value = newVector(problem.bounds.length);
    this.multiplier = newVector(problem.bounds.length);
    this.hessian = newVector(problem.bounds.length);
    this.theta = newVector(problem.cells);
    this.spare = newVector(problem.sample.groups > 1 ? problem.cells : 0);
  }

  /** Completes an estimate whose `value` has exact zeros. A nonzero row's multiplier is at its bound. */
  completeGuess(): void {
    const problem = this.problem;
    const share = (GUESS_GAP * problem.flatLoss) / f64(problem.rows) + 1e-30;
    for (let r = 0; r < problem.rows; r++) {
      const bound = problem.bounds[r];
      const value = this.value[r];
      const multiplier = value !== 0 ? copysign(bound, value) : max(-bound, min(this.multiplier[r], bound));
      const hessian =
        value !== 0
          ? (GUESS_SOFTNESS * bound) / abs(value)
          : (bound * bound * (1 + GUESS_GAP) - multiplier * multiplier) / share;
      this.free[r] = u8(value !== 0);
      this.multiplier[r] = multiplier;
      this.hessian[r] = r < problem.cells ? max(min(hessian, RIGID), SLACK) : min(hessian, 1e12);
    }
  }

  /** Sets `value` to Aθ for the θ in `theta`, less what is only rounding, and `free` to its support. */
  readValues(): void {
    const problem = this.problem;
    const start = mark();
    const magnitudes = scratchVector(problem.cells);
    problem.apply(this.value, this.theta);
    problem.magnitudes(magnitudes, this.theta);
    for (let r = 0; r < problem.rows; r++) {
      if (r < problem.cells && abs(this.value[r]) <= STORED_ERROR * magnitudes[r]) this.value[r] = 0;
      this.free[r] = u8(this.value[r] !== 0);
    }
    release(start);
  }

  /** θ ← the minimiser on the support. A free row is drawn to its estimate by its Hessian, and a missing cell by `anchor`. */
  fit(anchor: f64): void {
    const problem = this.problem;
    const sample = problem.sample;
    const theta = this.theta;
    const start = mark();
    const held = newSpan<u8>(problem.rows);
    const hessian = scratchVector(problem.rows);
    const weights = scratchVector(problem.cells);
    const aims = scratchVector(problem.cells);
    for (let r = 0; r < problem.rows; r++) {
      held[r] = u8(this.free[r] === 0 && problem.bounds[r] > 0);
      hessian[r] = held[r] ? (r < problem.cells ? RIGID : FUSED) : this.hessian[r];
    }
    for (let k = 0; k < problem.cells; k++) {
      weights[k] = sample.weights[k] > 0 ? sample.weights[k] : anchor;
      aims[k] = sample.weights[k] > 0 ? sample.y[k] : theta[k];
    }
    if (sample.groups > 1) equalizeFused(problem, this.spare.copyFrom(theta), held);
    problem.system.factor(weights, hessian);

    // From θ = 0, so that Dθ is zero to rounding on the held rows; a second step removes the error of the first.
    const cells = scratchVector(problem.cells);
    const rows = newVector(problem.rows);
    theta.fill(0);
    for (let pass = 0; pass < 2; pass++) {
      for (let k = 0; k < problem.cells; k++) cells[k] = weights[k] * (theta[k] - aims[k]);
      for (let r = 0; r < problem.rows; r++) {
        if (held[r]) rows[r] *= r < problem.cells ? 0 : FUSED;
        else rows[r] = copysign(problem.bounds[r], this.multiplier[r]) + hessian[r] * (rows[r] - this.value[r]);
      }
      problem.system.solve(cells, rows);
      if (pass === 0 || maxAbs(cells.data, problem.cells) > SETTLED) axpy(theta.data, 1, cells.data, problem.cells);
    }
    equalizeFused(problem, theta, held);
    release(start);
    this.restoreData();
  }

  /** A cell further from its datum than all its rows could push it is so by rounding alone. This makes λ = 0 exact. */
  restoreData(): void {
    const problem = this.problem;
    const sample = problem.sample;
    let pairs: f64 = 0;
    for (let r = problem.cells; r < problem.rows; r++) if (problem.bounds[r] > pairs) pairs = problem.bounds[r];
    for (let first = 0; first < problem.cells; first += sample.n) {
      const push = problem.bounds[first] * problem.roughness * f64(problem.order + 2) + pairs * f64(sample.groups);
      for (let k = first; k < first + sample.n; k++) {
        if (sample.weights[k] * abs(this.theta[k] - sample.y[k]) >= 2 * push) this.theta[k] = sample.y[k];
      }
    }
  }
}
