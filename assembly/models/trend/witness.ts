// The curves whose objective is certified, and their penalty.
//
// A spline's values cannot be stored exactly. Their rounding leaves up to ε|D||θ| in every row of Dθ, and λ multiplies
// that: at order 3 on a long series it can be most of the objective. So the witness is either the stored values
// themselves, or the exact splines with the same knots that they are roundings of.
import { MAX_ORDER } from "../../linalg/banded";
import { ExactSpline } from "../../linalg/banded-exact";
import { CompensatedSum } from "../../linalg/compensated";
import { differences, pairDifferences, raiseAbsolutely } from "../../linalg/differences";
import { copy, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newIndices, newVector, Span, scratchVector, Vector } from "../../memory/vector";
import { TrendProblem } from "./problem";

/** Values that are further than this from a spline, in the sample's units, are not a rounding of it. */
const NEAR = 1e-9;

export class Witness {
  /** θ, to within `drift`. */
  readonly cells: Vector;
  drift: f64 = 0;
  /** c = Aθ. */
  readonly rows: Vector;
  /** Σ b|c|, and a bound on Σ b · (the error in c). */
  penalty: f64 = 0;
  rounding: f64 = 0;
  /** The part of `penalty` from the rows of D that are meant to be zero. */
  stray: f64 = 0;
  /** The largest divided difference of each degree. */
  readonly largest: Vector = newVector(MAX_ORDER + 1);

  constructor(private readonly problem: TrendProblem) {
    this.cells = scratchVector(problem.cells);
    this.rows = scratchVector(problem.rows);
  }

  /** Takes θ as it is. `free` marks the knots. */
  takeValues(theta: Vector, free: Span<u8>): void {
    this.begin(theta);
    for (let g = 0; g < this.problem.sample.groups; g++) this.differenceCurve(g);
    this.finish(free);
  }

  /** Takes the splines nearest to θ. Returns whether θ is a rounding of them. */
  takeSplines(theta: Vector, free: Span<u8>): bool {
    const problem = this.problem;
    const n = problem.sample.n;
    const groups = problem.sample.groups;
    const start = mark();
    const spline = new ExactSpline(problem.sample.t, problem.order);
    const values = scratchVector(n);
    const jumps = scratchVector(n);
    const leaders = newIndices(groups);
    this.begin(theta);
    for (let g = 0; g < groups; g++) {
      const leader = this.leaderOf(g, theta);
      leaders[g] = leader;
      if (problem.bounds[leader * n] === 0) {
        this.differenceCurve(g);
        continue;
      }
      copy(values.data, theta.at(g * n), n);
      spline.project(values, jumps, free, leader * n, this.largest);
      copy(this.cells.at(g * n), values.data, n);
      copy(this.rows.at(g * n), jumps.data, n);
      this.drift = max(this.drift, spline.drift);
    }
    // Curves with one leader are the same spline. Any other pair's difference has the drift of both.
    for (let j = 0, block = groups; j < groups; j++) {
      for (let l = j + 1; l < groups; l++, block++) {
        const bounds = sum(problem.bounds.at(block * n), n) * problem.excess[block];
        if (leaders[j] !== leaders[l]) this.rounding += 2 * this.drift * bounds;
      }
    }
    release(start);
    this.finish(free);
    const near = NEAR * max(this.largest[0], 1);
    for (let k = 0; k < problem.cells; k++) if (!(abs(this.cells[k] - theta[k]) <= near)) return false;
    return true;
  }

  /** Among the curves that equal curve g at every site, the first with the largest λ. */
  private leaderOf(g: i32, theta: Vector): i32 {
    const problem = this.problem;
    const n = problem.sample.n;
    let leader = -1;
    for (let l = 0; l < problem.sample.groups; l++) {
      const same = l === g || memory.compare(theta.at(l * n), theta.at(g * n), usize(n) << 3) === 0;
      if (same && (leader < 0 || problem.bounds[l * n] > problem.bounds[leader * n])) leader = l;
    }
    return leader;
  }

  private begin(theta: Vector): void {
    this.cells.copyFrom(theta);
    this.largest.fill(0);
    this.drift = this.rounding = 0;
  }

  /** The first differences round once, and each further level four times, by ε/2 of what it computes from them. */
  private differenceCurve(g: i32): void {
    const problem = this.problem;
    const t = problem.sample.t;
    const cells = this.cells;
    const first = g * t.length;
    differences(this.rows.at(first), cells.at(first), t, problem.order, this.largest);
    if (problem.bounds[first] === 0) return;
    const start = mark();
    const sizes = newVector(t.length);
    for (let i = 0; i < t.length - 1; i++) sizes[i] = abs(cells[first + i + 1] - cells[first + i]);
    raiseAbsolutely(sizes.data, t, problem.order);
    const error = f64(2 * problem.order + 1) * f64.EPSILON * sum(sizes.data, t.length);
    this.rounding += error * problem.bounds[first] * problem.excess[g];
    release(start);
  }

  private finish(free: Span<u8>): void {
    const problem = this.problem;
    const rows = this.rows;
    pairDifferences(rows, this.cells, problem.sample.n);
    const start = mark();
    const total = new CompensatedSum();
    let stray: f64 = 0;
    for (let block = 0, r = 0; r < problem.rows; block++) {
      const excess = problem.excess[block];
      for (const end = r + problem.sample.n; r < end; r++) {
        if (rows[r] === 0) continue;
        const term = problem.bounds[r] * abs(rows[r]) * excess;
        total.add(term);
        if (r < problem.cells && !free[r]) stray += term;
      }
    }
    this.penalty = total.value;
    this.stray = stray;
    release(start);
  }
}
