// A look at the correlation G of every pair that could pass a threshold, one tile at a time.
//
// With wₖ = Σₗ|Ωₖₗ| and aᵢ² = 2 Σₖ wₖ Sᵢₖ², Cauchy-Schwarz gives |Gᵢⱼ| ≤ maxₖ|Λₖⱼ| + aᵢaⱼ. Rank the
// variables by falling a, and give each pair to its later variable j. Then the partners that j must
// be tried with are the first few in rank, and for most j there are none.
import { sliceOf } from "../../linalg/select";
import { ascendingOrder } from "../../linalg/sort";
import { entry, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, sequence, Vector } from "../../memory/vector";
import { Correlations, TILE } from "./moments";
import { PieProblem } from "./problem";
import { Support, Terms } from "./terms";

/** The variables that share a tile. */
const BAND = 128;

export abstract class Scan {
  private readonly support: Support;
  private readonly g: Correlations;
  /** −a, so that ascending order ranks it. It is known for the first `bounded` variables. */
  private readonly bounds: Vector;
  private bounded: i32 = 0;
  /** The variables by rank. */
  private readonly partners: Indices;
  /** How many partners each variable has. */
  private readonly reach: Indices;
  /** The variables by falling reach. The next tile is theirs from `next`, with the partners from `offset`. */
  private readonly owners: Indices;
  private next: i32 = 0;
  private offset: i32 = 0;
  private readonly right: Matrix;

  constructor(
    protected readonly problem: PieProblem,
    terms: Terms,
    private readonly threshold: f64,
  ) {
    const p = problem.p;
    const support = new Support(terms, p);
    const g = problem.moments.correlations(support.terms, support.variables);
    this.support = support;
    this.g = g;
    this.bounds = newVector(p);
    this.partners = sequence(p);
    this.reach = newIndices(p);
    this.owners = newIndices(p);
    this.right = scratchMatrix(min(BAND, p), g.left.cols);
  }

  /** Sees G between variable j and each of the first `count` of `partners`. */
  protected abstract visit(j: i32, partners: Indices, correlations: usize, count: i32): void;

  /** Does a few milliseconds of the work. False if none was left. */
  proceed(): bool {
    const p = this.problem.p;
    const bounding = this.bounded < p;
    if (!bounding && (this.next >= p || this.reach[this.owners[this.next]] === 0)) return false;
    const start = mark();
    if (bounding) this.boundSome();
    else this.visitTile();
    if (bounding && this.bounded === p) this.plan();
    release(start);
    return true;
  }

  finish(): void {
    while (this.proceed());
  }

  private boundSome(): void {
    const terms = this.support.terms;
    const variables = this.support.variables;
    const weights = newVector(variables.length);
    for (let a = 0; a < terms.count; a++) {
      weights[terms.first(a)] += abs(terms.coefficient(a));
      weights[terms.second(a)] += abs(terms.coefficient(a));
    }
    const count = min(4 * BAND, this.problem.p - this.bounded);
    const s = this.problem.moments.covariances(sliceOf(this.partners, this.bounded, count), variables);
    for (let i = 0; i < count; i++) {
      let total: f64 = 0;
      for (let k = 0; k < s.cols; k++) total += weights[k] * s.get(i, k) * s.get(i, k);
      this.bounds[this.bounded++] = -sqrt(total);
    }
  }

  private plan(): void {
    const p = this.problem.p;
    const bounds = this.bounds;
    const partners = this.partners.copyFrom(ascendingOrder(bounds, p));
    const keys = scratchVector(p);
    for (let rank = 0; rank < p; rank++) {
      const j = partners[rank];
      const room = this.threshold - this.problem.peaks[j];
      let low = 0;
      for (let high = rank + 1; low < high; ) {
        const middle = (low + high) >> 1;
        if (bounds[partners[middle]] * bounds[j] <= room) high = middle;
        else low = middle + 1;
      }
      this.reach[j] = low;
      keys[j] = -low;
    }
    this.owners.copyFrom(ascendingOrder(keys, p));
  }

  private visitTile(): void {
    const reach = this.reach;
    const offset = this.offset;
    let count = min(BAND, this.problem.p - this.next);
    while (reach[this.owners[this.next + count - 1]] <= offset) count--;
    const owners = sliceOf(this.owners, this.next, count);
    const partners = sliceOf(this.partners, offset, min(TILE, reach[owners[0]] - offset));
    const right = this.right.block(0, 0, count, this.right.cols);
    if (offset === 0) right.copyFrom(this.g.right(owners));
    const tile = this.g.tile(owners, right, partners);
    for (let k = 0; k < count; k++)
      this.visit(owners[k], partners, tile.row(k), min(tile.cols, reach[owners[k]] - offset));
    this.offset += TILE;
    if (this.offset < reach[owners[0]]) return;
    this.offset = 0;
    this.next += BAND;
  }
}

/** Finds the problem's `peaks`. At Ω = 0, G is Λ. */
export class PeakScan extends Scan {
  readonly peaks: Vector;

  constructor(problem: PieProblem) {
    super(problem, Terms.withRoom(0), 0);
    this.peaks = newVector(problem.p);
  }

  protected visit(j: i32, partners: Indices, correlations: usize, count: i32): void {
    const peaks = this.peaks;
    for (let k = 0; k < count; k++) {
      const size = abs(entry(correlations, k));
      if (size > peaks[partners[k]]) peaks[partners[k]] = size;
    }
    peaks[j] = max(peaks[j], maxAbs(correlations, count));
  }
}
