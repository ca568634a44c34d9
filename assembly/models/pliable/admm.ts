// ADMM on B = Z: a ridge regression for the loss, then the exact prox of the whole penalty. Each Wⱼ and
// Y are scaled to unit size, so that no units matter. With WᵀW/n = FᵀF, FFᵀ = diag(d) and WᵀY/n = FᵀA,
// the ridge regression towards V is
//
//     B = V + Fᵀ diag(1 / (d + ρ)) (A − FV)
//
// for every ρ.
import { multiply, multiplyAdd, PLAIN, TRANSPOSE_B } from "../../linalg/product";
import { ThinSvd } from "../../linalg/thin-svd";
import { clear, combine, copy, norm, scale } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector, Vector } from "../../memory/vector";
import { Admm } from "../../solve/admm";
import { Status } from "../../solve/solver";
import { PliableGap } from "./gap";
import { PliableProblem } from "./problem";

/** A squared singular value below this share of the largest is rounding. */
const NEGLIGIBLE = 1e-14;

export class PliableAdmm extends Admm {
  private readonly problem: PliableProblem;
  private readonly svd: ThinSvd;
  /** Aᵀ diag(d), with a row for each response. */
  private readonly aims: Matrix;
  /** Bⱼ = Zⱼ · unitsⱼ. A predictor with no columns left has the unit 0. */
  private readonly units: Vector;
  private readonly yVariance: f64;

  constructor(private readonly prover: PliableGap) {
    super(prover.problem.coefficients.size, prover.problem.coefficients.size);
    const problem = prover.problem;
    const y = problem.y.rows;
    const blockSize = problem.m * problem.n;
    const ySize = norm(y.data, y.size) / sqrt(f64(y.size));
    const yScale = ySize > 0 ? ySize : 1;
    const w = scratchMatrix(problem.w.rows.rows, problem.n).copyFrom(problem.w.rows);
    const units = scratchVector(problem.p);
    for (let j = 0; j < problem.p; j++) {
      const size = norm(w.row(j * problem.m), blockSize) / sqrt(f64(blockSize));
      units[j] = size > 0 ? yScale / size : 0;
      scale(w.row(j * problem.m), units[j] / (yScale * sqrt(f64(problem.n))), blockSize);
    }
    const linear = scratchMatrix(y.rows, w.rows);
    multiplyAdd(linear.clear(), 1 / (yScale * sqrt(f64(problem.n))), y, w, TRANSPOSE_B);
    const svd = new ThinSvd(w);
    const aims = scratchMatrix(y.rows, svd.root.rows);
    multiply(aims, linear, svd.root, TRANSPOSE_B);
    this.problem = problem;
    this.svd = svd;
    this.aims = aims;
    this.units = units;
    this.yVariance = yScale * yScale;
  }

  /** Starts from the problem's coefficients, with the multiplier that would make them optimal. */
  adopt(): void {
    const problem = this.problem;
    const size = problem.penalty.size;
    this.prover.measure();
    for (let j = 0; j < problem.p; j++) {
      const unit = this.units[j];
      for (let k = 0; k < size && unit > 0; k++) {
        this.z[j * size + k] = problem.coefficients.get(j, k) / unit;
        this.u[j * size + k] = (this.prover.correlations.get(j, k) * unit) / (this.yVariance * this.rho);
      }
    }
  }

  updateX(): void {
    const root = this.svd.root;
    const squares = this.svd.squares;
    const least = NEGLIGIBLE * squares[root.rows - 1];
    const start = mark();
    const b = scratchMatrix(this.aims.rows, root.cols);
    const image = scratchMatrix(b.rows, root.rows);
    combine(this.ax.data, 1, this.z.data, -1, this.u.data, b.size);
    this.rearrange(b, true);
    multiply(image, b, root, TRANSPOSE_B);
    for (let d = 0; d < image.rows; d++) {
      for (let k = 0; k < image.cols; k++) {
        const shortfall = this.aims.get(d, k) / squares[k] - image.get(d, k);
        image.set(d, k, squares[k] > least ? shortfall / (squares[k] + this.rho) : 0);
      }
    }
    multiplyAdd(b, 1, image, root, PLAIN);
    this.rearrange(b, false);
    release(start);
  }

  updateZ(v: Vector): void {
    const penalty = this.problem.penalty;
    this.z.copyFrom(v);
    for (let j = 0; j < this.units.length; j++) {
      const block = this.z.at(j * penalty.size);
      if (this.units[j] > 0) penalty.prox(block, this.units[j] / (this.yVariance * this.rho));
      else clear(block, penalty.size);
    }
  }

  certify(): void {
    const b = this.problem.coefficients;
    copy(b.data, this.z.data, b.size);
    for (let j = 0; j < b.rows; j++) scale(b.row(j), this.units[j], b.cols);
    this.prover.certify(this);
  }

  missed(): void {
    super.missed();
    if (this.status === Status.Running && this.prover.isLimitedByRounding(this.target())) this.status = Status.Stalled;
  }

  /** Copies between `ax`, which has a row for each predictor, and a matrix with a row for each response. */
  private rearrange(byResponse: Matrix, outward: bool): void {
    const m = this.problem.m;
    for (let j = 0, position = 0; j < this.problem.p; j++) {
      for (let d = 0; d < byResponse.rows; d++) {
        for (let k = j * m; k < (j + 1) * m; k++, position++) {
          if (outward) byResponse.set(d, k, this.ax[position]);
          else this.ax[position] = byResponse.get(d, k);
        }
      }
    }
  }
}
