// ADMM on Ω = Z: an eigendecomposition for the likelihood, then a soft threshold for the penalty.
// It works on D⁻¹ΩD⁻¹, with D² the diagonal solution, so that no variable's units matter.
import { scaleBothSides } from "../../linalg/moments";
import { axpy, combine, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { logDetProx } from "../../prox/log-det";
import { soft } from "../../prox/soft-threshold";
import { Admm } from "../../solve/admm";
import { Status } from "../../solve/solver";
import { PrecisionProblem, SINGULAR } from "./problem";
import { certifyWhole } from "./totals";

export class PrecisionAdmm extends Admm {
  private readonly scales: Vector;
  private readonly xMatrix!: Matrix;
  private readonly zMatrix!: Matrix;
  private readonly uMatrix!: Matrix;

  constructor(private readonly problem: PrecisionProblem) {
    super(problem.s.size, problem.s.size);
    const p = problem.p;
    this.scales = newVector(p).fill(1);
    this.xMatrix = Matrix.over(this.ax, p, p);
    this.zMatrix = Matrix.over(this.z, p, p);
    this.uMatrix = Matrix.over(this.u, p, p);
  }

  /** Takes up the problem's penalty, from its Ω and Σ if `warm`. */
  prepare(warm: bool): void {
    const problem = this.problem;
    const p = problem.p;
    const start = mark();
    const inverse = scratchVector(p);
    for (let i = 0; i < p; i++) {
      this.scales[i] = sqrt(problem.theta[i]);
      inverse[i] = 1 / this.scales[i];
    }
    if (warm) {
      scaleBothSides(this.zMatrix, problem.omega, inverse);
      combine(this.u.data, 1 / this.rho, problem.sigma.data, -1 / this.rho, problem.s.data, this.u.length);
      scaleBothSides(this.uMatrix, this.uMatrix, this.scales);
    } else {
      for (let i = 0; i < p; i++) this.zMatrix.set(i, i, 1);
    }
    release(start);
  }

  updateX(): void {
    const n = this.ax.length;
    scaleBothSides(this.xMatrix, this.problem.s, this.scales);
    axpy(this.ax.data, this.rho, this.u.data, n);
    axpy(this.ax.data, -this.rho, this.z.data, n);
    if (!logDetProx(this.xMatrix, this.rho)) this.status = Status.Stalled;
    else if (maxAbs(this.ax.data, n) > 1 / SINGULAR && this.problem.hasFreeEntry(this.problem.whole))
      this.status = Status.Unbounded;
  }

  updateZ(v: Vector): void {
    const problem = this.problem;
    const p = problem.p;
    for (let i = 0; i < p; i++) {
      problem.loadPenalties(i, problem.whole);
      for (let j = 0; j < p; j++) {
        const unit = this.scales[i] * this.scales[j];
        const threshold = (problem.l1[j] * unit) / this.rho;
        this.z[i * p + j] = soft(v[i * p + j], threshold) / (1 + (problem.l2[j] * unit * unit) / this.rho);
      }
    }
  }

  certify(): void {
    const problem = this.problem;
    const p = problem.p;
    const start = mark();
    const w = scratchMatrix(p, p);
    scaleBothSides(problem.omega, this.zMatrix, this.scales);
    for (let i = 0; i < p; i++) {
      const scale = this.scales[i];
      // Early on, the threshold can take a penalised diagonal entry to zero.
      if (!(problem.omega.get(i, i) > 0)) problem.omega.set(i, i, this.xMatrix.get(i, i) * scale * scale);
      for (let j = 0; j < p; j++) {
        w.set(i, j, problem.s.get(i, j) + (this.rho * this.uMatrix.get(i, j)) / (scale * this.scales[j]));
      }
    }
    certifyWhole(this, problem, w);
    release(start);
  }
}
