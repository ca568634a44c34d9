// Trend filtering of K curves that are drawn towards each other:
//
//     Σₖ [ ½ Σᵢ wᵢₖ (yᵢₖ − θᵢₖ)² + λₖ ‖Dθₖ‖₁ ] + γ Σⱼ<ₗ Σᵢ wᵢ,ⱼₗ |θᵢⱼ − θᵢₗ|
//
// K = 1 is trend filtering, and K > 1 is JADE (Morrison, Witten and Simon 2017). The solvers see
//
//     ½ ‖y − θ‖²_W + Σᵣ bᵣ |cᵣ|,   c = Aθ,
//
// with A, cells and rows as in linalg/banded.ts. Row r has the multiplier zᵣ, and |zᵣ| ≤ bᵣ.
import { Banded } from "../../linalg/banded";
import { JointBanded } from "../../linalg/banded-joint";
import { SingleBanded } from "../../linalg/banded-single";
import {
  absoluteDifferences,
  addPairAdjoint,
  adjointDifferences,
  differences,
  pairDifferences,
} from "../../linalg/differences";
import { dot, maxAbs, sum, sumAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Sample } from "./sample";

/** No multiplier comes near this, so a larger bound has the same solution, and its square stays finite. */
const MAX_BOUND = 1e50;

/** The weight that holds a missing cell near its last value, where the penalty leaves it free to wander. */
export const ANCHOR = 1e-10;
/** A λ that is too small to hold a missing cell against rounding. */
const NEGLIGIBLE = 1e-7;

export function newBanded(t: Vector, order: i32, curves: i32): Banded {
  if (curves === 1) return new SingleBanded(t, order);
  return new JointBanded(t, order, curves);
}

export class TrendProblem {
  readonly cells: i32;
  readonly rows: i32;
  /** b. It is zero on the rows that pad each D, and on one that makes its length even. */
  readonly bounds: Vector;
  /** For each block of rows, its penalty over that in `bounds`: 1 unless MAX_BOUND applied. */
  readonly excess: Vector;
  /** The weights to factor with: the sample's, and a slight one at the missing cells of a curve with next to no λ. */
  readonly anchored: Vector;
  /** Scratch for every solver: whoever solves with it factors it first. */
  system: Banded;
  /** In the caller's units. */
  readonly lambdas: Vector;
  private readonly smoother: Banded;
  private pointwise: Banded | null = null;
  /** The largest row sum of |D|. */
  readonly roughness: f64;
  /** The loss when each curve is its group's mean. */
  readonly flatLoss: f64;

  constructor(
    readonly sample: Sample,
    readonly order: i32,
  ) {
    const rows = sample.y.length + sample.pairWeights.length;
    this.cells = sample.y.length;
    this.rows = rows;
    this.bounds = newVector(rows + (rows & 1));
    this.anchored = newVector(sample.y.length);
    this.excess = newVector(rows / sample.n);
    const smoother = newBanded(sample.t, order, sample.groups);
    this.system = smoother;
    this.smoother = smoother;
    this.lambdas = newVector(sample.groups);
    this.roughness = largestRowSum(sample.t, order);
    this.flatLoss = lossAboutMeans(sample);
  }

  /** What λ is divided by in the sample's units. */
  get lambdaUnit(): f64 {
    return this.sample.yUnit * this.sample.weightUnit * Math.pow(this.sample.positionUnit, f64(this.order));
  }

  setPenalties(gamma: f64): void {
    const sample = this.sample;
    const n = sample.n;
    for (let block = 0; block < this.excess.length; block++) {
      const isPair = block >= sample.groups;
      const given = isPair ? gamma : this.lambdas[block];
      const unit = isPair ? (sample.yUnit * sample.weightUnit) / sample.pairUnit : this.lambdaUnit;
      const strength = given > 0 ? given / unit : 0;
      const bound = min(strength, MAX_BOUND);
      this.excess[block] = max(strength / MAX_BOUND, 1);
      for (let r = block * n, end = r + n - (isPair ? 0 : this.order + 1); r < end; r++) {
        this.bounds[r] = isPair ? bound * sample.pairWeights[r - this.cells] : bound;
      }
    }
    this.anchor();

    // With no λ at all the sites are independent, and divided differences would only add rounding.
    const smoothed = maxAbs(this.lambdas.data, sample.groups) > 0;
    if (!smoothed && !this.pointwise) this.pointwise = newBanded(sample.t, 0, sample.groups);
    this.system = smoothed ? this.smoother : (this.pointwise as Banded);
  }

  /** Rounding errors are in proportion to the largest multiplier, and so is the weight that keeps them from the missing cells. */
  private anchor(): void {
    const sample = this.sample;
    const strongest = maxAbs(this.bounds.data, this.rows);
    const weight = ANCHOR * (strongest > 0 ? min(strongest, 1) : 1);
    for (let first = 0; first < this.cells; first += sample.n) {
      const loose = this.bounds[first] <= NEGLIGIBLE * min(strongest, 1) || strongest < NEGLIGIBLE;
      for (let k = first; k < first + sample.n; k++) {
        this.anchored[k] = loose && sample.weights[k] === 0 ? weight : sample.weights[k];
      }
    }
  }

  /** rows ← A · cells. */
  apply(rows: Vector, cells: Vector): void {
    const t = this.sample.t;
    for (let k = 0; k < this.cells; k += t.length) differences(rows.at(k), cells.at(k), t, this.order);
    pairDifferences(rows, cells, t.length);
  }

  /** cells ← Aᵀ · rows. `totals` are those of `adjointDifferences`. */
  applyAdjoint(cells: Vector, rows: Vector, totals: Vector): void {
    const t = this.sample.t;
    for (let k = 0; k < this.cells; k += t.length) adjointDifferences(cells.at(k), rows.at(k), t, this.order, totals);
    addPairAdjoint(cells, rows, t.length);
    totals[0] += 2 * sumAbs(rows.at(this.cells), this.rows - this.cells);
  }

  /** out ← |D||θ| for each curve: what rounding θ to doubles can add to Dθ, over ε. */
  magnitudes(out: Vector, theta: Vector): void {
    const t = this.sample.t;
    for (let k = 0; k < this.cells; k++) out[k] = theta[k] + this.sample.center;
    for (let k = 0; k < this.cells; k += t.length) absoluteDifferences(out.at(k), out.at(k), t, this.order);
  }
}

function largestRowSum(t: Vector, order: i32): f64 {
  const start = mark();
  const sums = scratchVector(t.length).fill(1);
  absoluteDifferences(sums.data, sums.data, t, order);
  const largest = max(maxAbs(sums.data, t.length), 1);
  release(start);
  return largest;
}

function lossAboutMeans(sample: Sample): f64 {
  const n = sample.n;
  const y = sample.y;
  const weights = sample.weights;
  let loss: f64 = 0;
  for (let first = 0; first < y.length; first += n) {
    const mean = dot(weights.at(first), y.at(first), n) / sum(weights.at(first), n);
    for (let k = first; k < first + n; k++) loss += 0.5 * weights[k] * (y[k] - mean) * (y[k] - mean);
  }
  return loss;
}
