// From a solver's estimate to a fit with exact structure. An iterate is never exactly fused, and its Dθ is
// never exactly sparse. So a solver says which rows it believes to be nonzero, and the fit is the minimiser on
// that face of the penalty: the other rows are held at zero, and on these |c| is linear.
import { mark, release } from "../../memory/arena";
import { newSpan, newVector, Span, scratchVector, Vector } from "../../memory/vector";
import { TrendProblem } from "./problem";

/** The stiffness that holds a row of D at zero. */
export const RIGID = 1e130;
/** The same for a pair. It shares a row of R with the weights, so that ε² times this must be negligible. */
const FUSED = 1e18;
/** The least stiffness of a row of D, at unit roughness. It settles missing cells that nothing else determines. */
const LIMP = 1e-10;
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
  /** The fit. */
  readonly theta: Vector;
  readonly limp: f64;

  constructor(private readonly problem: TrendProblem) {
    this.free = newSpan<u8>(problem.rows);
    this.value = newVector(problem.rows);
    this.force = newVector(problem.rows);
    this.stiffness = newVector(problem.rows);
    this.theta = newVector(problem.cells);
    this.limp = LIMP / (problem.roughness * problem.roughness);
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
      this.stiffness[r] = r < problem.cells ? max(min(stiffness, RIGID), this.limp) : min(stiffness, 1e12);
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

  /** Whether row r is held at zero. */
  isHeld(r: i32): bool {
    return this.free[r] === 0 && this.problem.bounds[r] > 0;
  }

  /** θ ← the minimiser on the face, with each free row drawn to its estimate by its stiffness. */
  fit(): void {
    const problem = this.problem;
    const sample = problem.sample;
    const start = mark();
    const stiffness = scratchVector(problem.rows);
    const rows = scratchVector(problem.rows);
    for (let r = 0; r < problem.rows; r++) {
      const isPair = r >= problem.cells;
      const held = this.isHeld(r);
      stiffness[r] = held ? (isPair ? FUSED : RIGID) : max(this.stiffness[r], isPair ? 0 : this.limp);
      rows[r] = held ? 0 : copysign(problem.bounds[r], this.force[r]) - stiffness[r] * this.value[r];
    }
    for (let k = 0; k < problem.cells; k++) this.theta[k] = -sample.weights[k] * sample.y[k];
    problem.system.factor(sample.weights, stiffness);
    problem.system.solve(this.theta, rows);
    release(start);
    this.equalizeFused();
    this.restoreData();
  }

  /** Fused cells agree to rounding. Each takes the value of the first that it is fused to, directly or not. */
  private equalizeFused(): void {
    const theta = this.theta;
    const cells = theta.length;
    const n = this.problem.sample.n;
    for (let pass = 1; pass < this.problem.sample.groups; pass++) {
      for (let j = 0, row = cells; j < cells; j += n) {
        for (let l = j + n; l < cells; l += n, row += n) {
          for (let i = 0; i < n; i++) if (this.isHeld(row + i)) theta[l + i] = theta[j + i];
        }
      }
    }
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
