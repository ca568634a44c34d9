// Anderson acceleration of the sweeps. Where W is nearly singular its columns hold each other back, and a
// sweep only creeps along directions in which the dual is almost flat. An extrapolated W is taken if its
// dual objective is higher, which costs two factorisations.
import { mirrorUpper } from "../../linalg/rearrange";
import { combine, hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector, Vector } from "../../memory/vector";
import { Anderson } from "../../solve/anderson";
import { backtrack, Line } from "../../solve/backtracking";
import { clip, dualValue } from "./dual";
import { PrecisionProblem, Range } from "./problem";

/** The sweeps that are remembered, and the lengths that are tried: a whole step, a quarter and a sixteenth. */
const DEPTH = 12;
const TRIES = 3;

export class Extrapolation implements Line {
  private readonly anderson: Anderson;
  /** What each variable is multiplied by in the history, which is so free of units, and the reciprocals. */
  private readonly scales: Vector;
  private readonly units: Vector;
  /** The W that the last sweep began from, packed. */
  private readonly origin: Vector;
  /** While a line is searched: its far end, and the dual objective to pass. */
  private aim!: Matrix;
  private baseline: f64 = 0;

  /** W is the range's block. */
  constructor(
    private readonly problem: PrecisionProblem,
    private readonly range: Range,
    private readonly w: Matrix,
  ) {
    const n = range.size;
    this.origin = scratchVector((n * (n + 1)) / 2);
    this.anderson = new Anderson((n * (n + 1)) / 2, DEPTH);
    this.scales = scratchVector(n);
    this.units = scratchVector(n);
    for (let i = 0; i < n; i++) {
      this.units[i] = sqrt(w.get(i, i));
      this.scales[i] = 1 / this.units[i];
    }
    this.pack(this.origin);
  }

  /** Moves W on from where a sweep has left it. */
  step(): void {
    const n = this.range.size;
    const start = mark();
    const packed = this.pack(scratchVector(this.origin.length));
    this.anderson.record(this.origin.data, packed.data);
    if (this.anderson.extrapolate(packed.data)) {
      const present = scratchMatrix(n, n).copyFrom(this.w);
      this.baseline = dualValue(present, clip(present, this.problem, this.range));
      this.aim = this.unpack(present, packed);
      backtrack(this, 1, 0.25, TRIES);
    }
    this.pack(this.origin);
    release(start);
  }

  tryLength(length: f64): bool {
    const n = this.range.size;
    const start = mark();
    const next = scratchMatrix(n, n);
    for (let i = 0; i < n; i++) combine(next.at(i, i), 1 - length, this.w.at(i, i), length, this.aim.at(i, i), n - i);
    const conjugate = clip(next, this.problem, this.range);
    mirrorUpper(next);
    const better = dualValue(scratchMatrix(n, n).copyFrom(next), conjugate) > this.baseline;
    if (better) this.w.copyFrom(next);
    release(start);
    return better;
  }

  private pack(packed: Vector): Vector {
    for (let i = 0, k = 0, n = this.range.size; i < n; k += n - i++) {
      hadamard(packed.at(k), this.scales[i], this.w.at(i, i), this.scales.at(i), n - i);
    }
    return packed;
  }

  /** Writes the upper triangle of A. */
  private unpack(a: Matrix, packed: Vector): Matrix {
    for (let i = 0, k = 0, n = this.range.size; i < n; k += n - i++) {
      hadamard(a.at(i, i), this.units[i], packed.at(k), this.units.at(i), n - i);
    }
    return a;
  }
}
