// An active-set method on the knots of one curve: support reduction (Groeneboom, Jongbloed and Wellner 2008).
//
// An iteration adds a knot at the peak of each run of rows whose multipliers pass λ, and solves on the knots with their
// signs fixed. Where a jump would change sign, Lawson and Hanson's rule steps only until the first reaches zero, drops
// that knot, and solves again. A knot's influence falls geometrically with the knots between, so here each
// neighbourhood takes its own step. That is not sure to descend: a run that does not settle ends as stalled.
import { mark, release } from "../../memory/arena";
import { Indices, newSpan, Span, scratchVector, Vector } from "../../memory/vector";
import { Solver, Status } from "../../solve/solver";
import { Estimate } from "./estimate";
import { TrendGap } from "./gap";
import { Pieces } from "./pieces";
import { TrendProblem } from "./problem";

/** The share of the tolerance by which a multiplier may pass λ. So small a one settles the knots, and not just the gap. */
const VIOLATION = 1e-3;
/** Below this, the multipliers' own rounding would add knots. */
const LEAST_VIOLATION = 1e-13;
/** A knot's distance from its place halves at each iteration, and from cold their number doubles: some 2 log₂ n in all. */
const MAX_STEPS = 100;
/** The neighbourhoods double in width after each so many iterations, which ends any cycle among them. */
const WIDENING = 12;
/** A solve costs about as much for each knot as an iteration does for so many sites. Few knots can afford wide neighbourhoods. */
const SITES_PER_KNOT = 8;

/** Passes, four at a time, rows that are no knots and whose multipliers are within `limit`. It stops by row `last`. */
function skipQuiet(multiplier: Vector, free: Span<u8>, limit: f64, r: i32, last: i32): i32 {
  for (const limits = f64x2.splat(limit); r + 4 <= last && load<u32>(free.at(r)) === 0; r += 4) {
    const sizes = f64x2.pmax(f64x2.abs(v128.load(multiplier.at(r))), f64x2.abs(v128.load(multiplier.at(r), 16)));
    if (v128.any_true(f64x2.gt(sizes, limits))) break;
  }
  return r;
}

export class TrendActiveSet extends Solver {
  /** The knots and the candidates, as Pieces takes them. Entry 0 stands for the start of the series. */
  private readonly cuts: Indices;
  private readonly signs: Vector;
  /** The size of each one's jump at the last point where all had their signs. A candidate's is 0. */
  private readonly sizes: Vector;
  private count: i32 = 0;

  constructor(
    private readonly problem: TrendProblem,
    private readonly estimate: Estimate,
    private readonly prover: TrendGap,
  ) {
    super();
    this.cuts = newSpan<i32>(problem.cells + 1, false);
    this.signs = scratchVector(problem.cells);
    this.sizes = scratchVector(problem.cells);
  }

  step(): bool {
    const estimate = this.estimate;
    if (this.iterations === 0) this.nominate(Infinity);
    const start = mark();
    const pieces = new Pieces(this.problem, this.cuts, this.signs, this.count, estimate.theta);
    const jumps = scratchVector(this.count);
    let solved = pieces.solve(jumps);
    while (solved && this.dropKnots(jumps)) solved = pieces.solve(jumps);
    const moved = solved && this.record(jumps);
    if (solved) {
      pieces.evaluate(estimate.theta);
      pieces.findMultipliers(estimate.multiplier, estimate.theta);
    }
    release(start);

    const limit = this.problem.bounds[0] * (1 + max(VIOLATION * this.tolerance, LEAST_VIOLATION));
    const stuck = !solved || (!moved && this.iterations > 0) || this.iterations >= MAX_STEPS;
    if (stuck || this.nominate(limit) === 0) this.status = Status.Stalled;
    return false;
  }

  /** Lists the estimate's knots, and the peak of each run of other rows whose multipliers pass `limit`. Counts the peaks. */
  private nominate(limit: f64): i32 {
    const estimate = this.estimate;
    const free = estimate.free;
    const multiplier = estimate.multiplier;
    let peaks = 0;
    this.count = 0;
    this.append(-1, 0, 0);
    for (let r = 0, rows = this.problem.cells - this.problem.order - 1; r < rows; r++) {
      r = skipQuiet(multiplier, free, limit, r, rows - 1);
      if (free[r]) this.append(r, copysign(1.0, estimate.value[r]), abs(estimate.value[r]));
      else if (abs(multiplier[r]) > limit) {
        const sign = copysign(1.0, multiplier[r]);
        let peak = r;
        while (r + 1 < rows && !free[r + 1] && sign * multiplier[r + 1] > limit) {
          if (abs(multiplier[++r]) > abs(multiplier[peak])) peak = r;
        }
        this.append(peak, sign, 0);
        peaks++;
      }
    }
    this.cuts[this.count] = this.problem.cells - 1;
    return peaks;
  }

  @inline private append(row: i32, sign: f64, size: f64): void {
    this.cuts[this.count] = row;
    this.signs[this.count] = sign;
    this.sizes[this.count++] = size;
  }

  /** Moves the sizes towards `jumps`, each as far as its neighbourhood may. Returns whether a knot was dropped. */
  private dropKnots(jumps: Vector): bool {
    const signs = this.signs;
    const sizes = this.sizes;
    const count = this.count;
    const width =
      max(this.problem.order + 1, this.problem.cells / (SITES_PER_KNOT * count)) << (this.iterations / WIDENING);
    const start = mark();
    const lengths = scratchVector(count).fill(1);
    let dropped = false;
    for (let j = 1; j < count; j++) {
      if (signs[j] * jumps[j] >= 0) continue;
      const length = sizes[j] / (sizes[j] + abs(jumps[j]));
      for (let l = max(j - width, 1), last = min(j + width, count - 1); l <= last; l++)
        if (length < lengths[l]) lengths[l] = length;
      dropped = true;
    }
    for (let j = 1; dropped && j < count; j++) {
      const size = signs[j] * jumps[j];
      const reached = sizes[j] + lengths[j] * (size - sizes[j]);
      if (size < 0 && lengths[j] === sizes[j] / (sizes[j] - size)) signs[j] = 0;
      sizes[j] = abs(reached);
    }
    release(start);
    return dropped;
  }

  /** Writes the jumps to the estimate. Returns whether its knots have changed. */
  private record(jumps: Vector): bool {
    const estimate = this.estimate;
    let moved = false;
    if (this.iterations === 0) estimate.value.fill(0);
    for (let j = 1; j < this.count; j++) {
      const row = this.cuts[j];
      const free = u8(jumps[j] !== 0);
      if (free !== estimate.free[row]) moved = true;
      estimate.free[row] = free;
      estimate.value[row] = jumps[j];
    }
    return moved;
  }

  certify(): void {
    this.estimate.completeGuess();
    this.prover.certify(this);
  }
}
