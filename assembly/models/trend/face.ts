// From a solver's estimate to a fit with exact structure. An iterate is never exactly fused, and its Dθ is
// never exactly sparse. So a solver says which rows it believes to be nonzero, and the fit is the minimiser on
// that face of the penalty: the other rows are held at zero, and on these |c| is linear.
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
const GUESS_GIVE = 1e-4;
/** In a guess, the share of the objective's scale that is left to the rows at zero. */
const GUESS_GAP = 1e-8;

export class Face {
  /** 1 where the row is believed to be nonzero. */
  readonly free: Span<u8>;
  /** The estimate of c. */
  readonly value: Vector;
  /** The estimate of z, within its bounds. */
  readonly force: Vector;
  /** dz/dc: how readily each force may change, and how firmly each value is known. */
  readonly stiffness: Vector;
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
    this.force = newVector(problem.bounds.length);
    this.stiffness = newVector(problem.bounds.length);
    this.theta = newVector(problem.cells);
    this.spare = newVector(problem.sample.groups > 1 ? problem.cells : 0);
  }

  /** Completes an estimate whose `value` has exact zeros. A nonzero row's force is at its bound. */
  completeGuess(): void {
    const problem = this.problem;
    const share = (GUESS_GAP * problem.flatLoss) / f64(problem.rows) + 1e-30;
    for (let r = 0; r < problem.rows; r++) {
      const bound = problem.bounds[r];
      const value = this.value[r];
      const force = value !== 0 ? copysign(bound, value) : max(-bound, min(this.force[r], bound));
      const stiffness = value !== 0 ? (GUESS_GIVE * bound) / abs(value) : (bound * bound - force * force) / share;
      this.free[r] = u8(value !== 0);
      this.force[r] = force;
      this.stiffness[r] = r < problem.cells ? max(min(stiffness, RIGID), SLACK) : min(stiffness, 1e12);
    }
  }

  /** Sets `value` to Aθ for the θ in `theta`, less what is only rounding. */
  readValues(): void {
    const problem = this.problem;
    const start = mark();
    const magnitudes = scratchVector(problem.cells);
    problem.apply(this.value, this.theta);
    problem.magnitudes(magnitudes, this.theta);
    for (let r = 0; r < problem.cells; r++) if (abs(this.value[r]) <= f64.EPSILON * magnitudes[r]) this.value[r] = 0;
    release(start);
  }

  /** θ ← the minimiser on the face. A free row is drawn to its estimate by its stiffness, and a missing cell by `anchor`. */
  fit(anchor: f64): void {
    const problem = this.problem;
    const sample = problem.sample;
    const theta = this.theta;
    const start = mark();
    const held = newSpan<u8>(problem.rows);
    const stiffness = scratchVector(problem.rows);
    const weights = scratchVector(problem.cells);
    const aims = scratchVector(problem.cells);
    for (let r = 0; r < problem.rows; r++) {
      held[r] = u8(this.free[r] === 0 && problem.bounds[r] > 0);
      stiffness[r] = held[r] ? (r < problem.cells ? RIGID : FUSED) : this.stiffness[r];
    }
    for (let k = 0; k < problem.cells; k++) {
      weights[k] = sample.weights[k] > 0 ? sample.weights[k] : anchor;
      aims[k] = sample.weights[k] > 0 ? sample.y[k] : theta[k];
    }
    if (sample.groups > 1) {
      equalizeFused(problem, this.spare.copyFrom(theta), held);
      sample.round(this.spare);
    }
    problem.system.factor(weights, stiffness);

    // From θ = 0, so that Dθ is zero to rounding on the held rows; a second step removes the error of the first.
    const cells = scratchVector(problem.cells);
    const rows = newVector(problem.rows);
    theta.fill(0);
    for (let pass = 0; pass < 2; pass++) {
      for (let k = 0; k < problem.cells; k++) cells[k] = weights[k] * (theta[k] - aims[k]);
      for (let r = 0; r < problem.rows; r++) {
        if (held[r]) rows[r] *= r < problem.cells ? 0 : FUSED;
        else rows[r] = copysign(problem.bounds[r], this.force[r]) + stiffness[r] * (rows[r] - this.value[r]);
      }
      problem.system.solve(cells, rows);
      if (pass === 0 || maxAbs(cells.data, problem.cells) > SETTLED) axpy(theta.data, 1, cells.data, problem.cells);
    }
    equalizeFused(problem, theta, held);
    release(start);
    this.restoreData();
    sample.round(theta);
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
