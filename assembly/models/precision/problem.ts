// The elastic-net precision matrix:
//
//     minimise  tr(SΩ) − log det Ω + Σᵢⱼ (aᵢⱼ |Ωᵢⱼ| + (bᵢⱼ/2) Ωᵢⱼ²)
//
// with a = λαM and b = λ(1 − α)M. M holds the penalty weights, and an infinite one forces a zero.
import { gatherSquare, mirrorUpper } from "../../linalg/rearrange";
import { invertSparse } from "../../linalg/sparse-inverse";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, sequence, Vector } from "../../memory/vector";
import { logProx } from "../../prox/log-det";

/** A W whose least eigenvalue is below this, with its variables scaled by the diagonal solution, counts as singular. */
export const SINGULAR = 1e-11;

/** A run of variables that is solved by itself. */
export class Range {
  constructor(
    readonly first: i32,
    readonly size: i32,
  ) {}

  /** This range's diagonal block of A. */
  of(a: Matrix): Matrix {
    return a.block(this.first, this.first, this.size, this.size);
  }
}

export class PrecisionProblem {
  readonly p: i32;
  readonly whole: Range;
  lambda: f64 = 0;
  alpha: f64 = 1;
  /** The rows of a and b that `loadPenalties` was last asked for. */
  readonly l1: Vector;
  readonly l2: Vector;
  /** The optimal diagonal of Ω when the rest is zero. It sets each variable's natural scale. */
  readonly theta: Vector;
  /** The iterate Ω, symmetric. */
  readonly omega: Matrix;
  /** The result is Ω with each diagonal entry times its `inflation`, which is 1 unless a run ends early. */
  readonly inflation: Vector;
  /** The inverse of the result, once certified. */
  readonly sigma: Matrix;
  /** The parts of the certified objective. */
  loss: f64 = 0;
  penalty: f64 = 0;
  /** The caller's index of each variable here: a solver may reorder them. */
  readonly order: Indices;

  private loadedRow: i32 = 0;

  /** S was summed from `observations` rows, or is exact if that is 0. `semidefinite` is set once S is known to be. */
  constructor(
    readonly s: Matrix,
    readonly observations: i32,
    public semidefinite: bool,
    readonly weights: Matrix | null,
    readonly penalizeDiagonal: bool,
  ) {
    const p = s.rows;
    this.p = p;
    this.whole = new Range(0, p);
    this.l1 = newVector(p);
    this.l2 = newVector(p);
    this.theta = newVector(p);
    this.omega = newMatrix(p, p);
    this.inflation = newVector(p).fill(1);
    this.sigma = newMatrix(p, p);
    this.order = sequence(p);
  }

  setPenalty(lambda: f64, alpha: f64): void {
    this.lambda = lambda;
    this.alpha = alpha;
    for (let j = 0; j < this.p; j++) this.setWeight(j, 1);
    this.inflation.fill(1);
    this.solveDiagonal();
  }

  private setWeight(j: i32, weight: f64): void {
    this.l1[j] = weight === Infinity ? Infinity : this.lambda * this.alpha * weight;
    this.l2[j] = weight === Infinity ? 0 : this.lambda * (1 - this.alpha) * weight;
  }

  /** Makes `l1` and `l2` row i of a and b, within `range`. */
  loadPenalties(i: i32, range: Range): void {
    const weights = this.weights;
    if (weights === null) this.setWeight(this.loadedRow, 1);
    else for (let j = range.first; j < range.first + range.size; j++) this.setWeight(j, weights.get(i, j));
    if (!this.penalizeDiagonal) this.setWeight(i, 0);
    this.loadedRow = i;
  }

  /** Makes a warm start of whatever Ω holds: applies the forced zeros and finds Σ. False, with Ω cleared, unless Ω ≻ 0. */
  adopt(): bool {
    const weights = this.weights;
    for (let i = 0; weights !== null && i < this.p; i++) {
      for (let j = 0; j < this.p; j++) if (i !== j && weights.get(i, j) === Infinity) this.omega.set(i, j, 0);
    }
    mirrorUpper(this.omega);
    const usable = isFinite(invertSparse(this.sigma.copyFrom(this.omega)));
    if (!usable) this.omega.clear();
    return usable;
  }

  private solveDiagonal(): void {
    const weights = this.weights;
    for (let i = 0; i < this.p; i++) {
      const lambda = !this.penalizeDiagonal ? 0 : weights === null ? this.lambda : this.lambda * weights.get(i, i);
      this.theta[i] = logProx(this.s.get(i, i) + lambda * this.alpha, lambda * (1 - this.alpha));
    }
  }

  /** Whether some entry off the range's diagonal has no penalty, so that a singular S may have no minimum. */
  hasFreeEntry(range: Range): bool {
    if (this.weights === null) return range.size > 1 && this.lambda * this.alpha + this.lambda * (1 - this.alpha) === 0;
    for (let i = range.first; i < range.first + range.size; i++) {
      this.loadPenalties(i, range);
      for (let j = range.first; j < i; j++) if (this.l1[j] + this.l2[j] === 0) return true;
    }
    return false;
  }

  /** Puts variable `members[k]` in place k. `companion` is the solver's own p × p matrix. Returns whether any has moved. */
  reorder(members: Indices, companion: Matrix): bool {
    let moved = false;
    for (let k = 0; k < this.p; k++) moved = moved || members[k] !== k;
    if (!moved) return false;
    const weights = this.weights;
    this.permute(this.s, members);
    this.permute(this.omega, members);
    this.permute(companion, members);
    if (weights !== null) this.permute(weights, members);
    this.solveDiagonal();
    const start = mark();
    const before = newIndices(this.p).copyFrom(this.order);
    for (let k = 0; k < this.p; k++) this.order[k] = before[members[k]];
    release(start);
    return true;
  }

  /** A ← A[members, members]. Overwrites Σ. */
  permute(a: Matrix, members: Indices): void {
    gatherSquare(a, this.sigma.copyFrom(a), members);
  }

  /** A in the caller's order: A itself, or a copy in new scratch space. */
  inCallerOrder(a: Matrix): Matrix {
    const position = newIndices(this.p);
    let moved = false;
    for (let k = 0; k < this.p; k++) {
      position[this.order[k]] = k;
      moved = moved || this.order[k] !== k;
    }
    if (!moved) return a;
    const restored = scratchMatrix(this.p, this.p);
    gatherSquare(restored, a, position);
    return restored;
  }

  /** The precision matrix that was last certified, in the caller's order. */
  result(): Matrix {
    let result = this.inCallerOrder(this.omega);
    for (let k = 0; k < this.p; k++) {
      if (this.inflation[k] === 1) continue;
      if (result === this.omega) result = scratchMatrix(this.p, this.p).copyFrom(this.omega);
      result.set(this.order[k], this.order[k], this.omega.get(k, k) * this.inflation[k]);
    }
    return result;
  }
}
