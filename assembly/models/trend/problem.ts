// Trend filtering of K curves that are drawn towards each other:
//
//     Σₖ [ ½ Σᵢ wᵢₖ (yᵢₖ − θᵢₖ)² + λₖ ‖Dθₖ‖₁ ] + γ Σⱼ<ₗ Σᵢ wᵢ,ⱼₗ |θᵢⱼ − θᵢₗ|
//
// K = 1 is trend filtering, and K > 1 is JADE (Morrison, Witten and Simon 2017). The solvers see
//
//     ½ ‖y − θ‖²_W + Σᵣ bᵣ |cᵣ|,   c = Aθ,
//
// with A, cells and rows as in linalg/banded.ts. The multiplier of row r is its force zᵣ, and |zᵣ| ≤ bᵣ.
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
import { dot, maxAbs, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Sample } from "./sample";

/** No force comes near this, so a larger bound has the same solution, and its square stays finite. */
const MAX_BOUND = 1e50;

export function newBanded(sample: Sample, order: i32): Banded {
  if (sample.groups === 1) return new SingleBanded(sample.t, order);
  return new JointBanded(sample.t, order, sample.groups);
}

export class TrendProblem {
  readonly cells: i32;
  readonly rows: i32;
  /** b. It is zero on the rows that pad each D. */
  readonly bounds: Vector;
  /** For each block of rows, its penalty over that in `bounds`: 1 unless MAX_BOUND applied. */
  readonly excess: Vector;
  /** Scratch for every solver: whoever solves with it factors it first. */
  readonly system: Banded;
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
    this.bounds = newVector(rows);
    this.excess = newVector(rows / sample.n);
    this.system = newBanded(sample, order);
    this.roughness = largestRowSum(sample.t, order);
    this.flatLoss = lossAboutMeans(sample);
  }

  /** What λ is divided by in the sample's units. */
  get lambdaUnit(): f64 {
    return this.sample.yUnit * this.sample.weightUnit * Math.pow(this.sample.positionUnit, f64(this.order));
  }

  setPenalties(lambdas: Vector, gamma: f64): void {
    const sample = this.sample;
    const n = sample.n;
    for (let block = 0; block < this.excess.length; block++) {
      const isPair = block >= sample.groups;
      const given = isPair ? gamma : lambdas[block];
      const unit = isPair ? (sample.yUnit * sample.weightUnit) / sample.pairUnit : this.lambdaUnit;
      const strength = given > 0 ? given / unit : 0;
      const bound = min(strength, MAX_BOUND);
      this.excess[block] = max(strength / MAX_BOUND, 1);
      for (let r = block * n, end = r + n - (isPair ? 0 : this.order + 1); r < end; r++) {
        this.bounds[r] = isPair ? bound * sample.pairWeights[r - this.cells] : bound;
      }
    }
  }

  /** rows ← A · cells. */
  apply(rows: Vector, cells: Vector): void {
    const t = this.sample.t;
    for (let k = 0; k < this.cells; k += t.length) differences(rows.at(k), cells.at(k), t, this.order);
    pairDifferences(rows, cells, t.length);
  }

  /** cells ← Aᵀ · rows. */
  applyAdjoint(cells: Vector, rows: Vector): void {
    const t = this.sample.t;
    for (let k = 0; k < this.cells; k += t.length) adjointDifferences(cells.at(k), rows.at(k), t, this.order);
    addPairAdjoint(cells, rows, t.length);
  }

  /** out ← |D||θ| for each curve: what rounding θ to doubles can add to Dθ, over ε. */
  magnitudes(out: Vector, theta: Vector): void {
    const t = this.sample.t;
    for (let k = 0; k < this.cells; k += t.length) absoluteDifferences(out.at(k), theta.at(k), t, this.order);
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
