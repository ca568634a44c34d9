// The specialised ADMM (Ramdas and Tibshirani 2016). It splits off α, each curve's divided differences of
// degree `order`, so that Dθ = Δα and the penalty's prox is exact total-variation denoising; and it splits off
// the pairs' differences, whose prox is a soft threshold for any number of groups and any weights. The step in θ
// is the banded system of one order lower.
//
// A curve's block of z is √κ α, with κ in proportion to its λ, so that ρ = 1 is a fair start at any penalty.
import { Banded, SLACK } from "../../linalg/banded";
import { addPairAdjoint, adjointDifferences, differences, divideBySpans } from "../../linalg/differences";
import { axpy, combine, copy, hadamard, norm, scale, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { soft } from "../../prox/soft-threshold";
import { totalVariationProx } from "../../prox/total-variation";
import { Admm } from "../../solve/admm";
import { Estimate } from "./estimate";
import { TrendGap } from "./gap";
import { ANCHOR, newBanded, TrendProblem } from "./problem";

const MIN_KAPPA = 1e-6;

export class TrendAdmm extends Admm {
  private readonly system: Banded;
  /** √κ for each block. */
  private readonly scales: Vector;
  private readonly theta: Vector;
  private readonly ones: Vector;
  private factoredRho: f64 = 0;

  constructor(
    private readonly problem: TrendProblem,
    private readonly estimate: Estimate,
    private readonly prover: TrendGap,
  ) {
    super(problem.rows, problem.cells);
    this.system = newBanded(problem.sample.t, max(problem.order - 1, 0), problem.sample.groups);
    this.scales = newVector(problem.excess.length).fill(1);
    this.theta = newVector(problem.cells);
    this.ones = newVector(problem.sample.n).fill(1);
    this.certifyEvery = 10;
  }

  /** Takes up the problem's penalties, and keeps the split and the multipliers. */
  prepare(): void {
    const problem = this.problem;
    const n = problem.sample.n;
    const spread = sqrt((2 * problem.flatLoss) / sum(problem.sample.weights.data, problem.cells)) + f64.EPSILON;
    // About where the last knot goes. A larger κ would only hold the polynomial still.
    const knotless = Math.pow(f64(n) / 4, f64(problem.order + 1));
    for (let block = 0; block < this.scales.length; block++) {
      const kappa = block < problem.sample.groups ? min(problem.bounds[block * n] / spread, knotless) : 1;
      const ratio = sqrt(max(MIN_KAPPA, kappa)) / this.scales[block];
      scale(this.z.at(block * n), ratio, n);
      scale(this.u.at(block * n), 1 / ratio, n);
      this.scales[block] *= ratio;
    }
    this.factoredRho = 0;
  }

  /** Starts the split from the estimate's θ. */
  adopt(): void {
    const problem = this.problem;
    const t = problem.sample.t;
    problem.apply(this.z, this.estimate.theta);
    for (let k = 0; k < problem.cells; k += t.length) {
      if (problem.order === 0) copy(this.z.at(k), this.estimate.theta.at(k), t.length);
      else differences(this.z.at(k), this.estimate.theta.at(k), t, problem.order - 1);
    }
    this.toSplit(this.z);
  }

  /** Multiplies by the diagonal matrix that takes the rows of `system` to z. At order 0, the cells stand for them. */
  private toSplit(rows: Vector): void {
    const problem = this.problem;
    const t = problem.sample.t;
    for (let block = 0; block < this.scales.length; block++) {
      const first = rows.at(block * t.length);
      if (block < problem.sample.groups && problem.order > 0) divideBySpans(first, t, problem.order);
      scale(first, this.scales[block], t.length);
    }
  }

  private factor(): void {
    const problem = this.problem;
    const start = mark();
    const weights = scratchVector(problem.cells).copyFrom(problem.sample.weights);
    const hessian = scratchVector(problem.rows).fill(this.rho);
    this.toSplit(hessian);
    this.toSplit(hessian);
    for (let k = 0; problem.order === 0 && k < problem.cells; k++) {
      weights[k] += hessian[k];
      hessian[k] = SLACK;
    }
    this.system.factor(weights, hessian);
    this.factoredRho = this.rho;
    release(start);
  }

  updateX(): void {
    const problem = this.problem;
    const cells = problem.cells;
    const rows = this.ax;
    if (this.rho !== this.factoredRho) this.factor();
    combine(rows.data, this.rho, this.u.data, -this.rho, this.z.data, rows.length);
    this.toSplit(rows);
    hadamard(this.theta.data, -1, problem.sample.weights.data, problem.sample.y.data, cells);
    if (problem.order === 0) {
      axpy(this.theta.data, 1, rows.data, cells);
      scale(rows.data, 0, cells);
    }
    this.system.solve(this.theta, rows);
    if (problem.order === 0) copy(rows.data, this.theta.data, cells);
    this.toSplit(rows);
  }

  updateZ(v: Vector): void {
    const problem = this.problem;
    const n = problem.sample.n;
    for (let block = 0, first = 0; first < problem.rows; block++, first += n) {
      const step = 1 / (this.rho * this.scales[block]);
      if (first < problem.cells) {
        const threshold = step * problem.bounds[first];
        totalVariationProx(this.z.at(first), v.at(first), this.ones.data, threshold, n - problem.order);
      } else for (let r = first; r < first + n; r++) this.z[r] = soft(v[r], step * problem.bounds[r]);
    }
  }

  adjointNorm(v: Vector): f64 {
    const problem = this.problem;
    const t = problem.sample.t;
    const start = mark();
    const rows = scratchVector(problem.rows).copyFrom(v);
    const cells = scratchVector(problem.cells);
    this.toSplit(rows);
    for (let k = 0; k < problem.cells; k += t.length) {
      if (problem.order === 0) copy(cells.at(k), rows.at(k), t.length);
      else adjointDifferences(cells.at(k), rows.at(k), t, problem.order - 1);
    }
    addPairAdjoint(cells, rows, t.length);
    const size = norm(cells.data, cells.length);
    release(start);
    return size;
  }

  /** The support is where z is nonzero, or jumps. A curve's ρu is Δᵀ of its rows' multipliers. */
  certify(): void {
    const problem = this.problem;
    const estimate = this.estimate;
    const n = problem.sample.n;
    for (let block = 0, first = 0; first < problem.rows; block++, first += n) {
      const isPair = first >= problem.cells;
      const factor = this.scales[block];
      for (let r = first, end = first + n - (isPair ? 0 : problem.order + 1), multiplier: f64 = 0; r < end; r++) {
        multiplier = isPair ? this.rho * factor * this.u[r] : multiplier - this.rho * factor * this.u[r];
        estimate.value[r] = (isPair ? this.z[r] : this.z[r + 1] - this.z[r]) / factor;
        estimate.multiplier[r] = multiplier;
      }
    }
    estimate.theta.copyFrom(this.theta);
    estimate.completeGuess();
    estimate.fit(ANCHOR);
    this.prover.certify(this);
  }
}
