// ADMM on the copies V = DA and U = cA, where c is 0 unless features are penalised. The step in A
// solves ((1 + ρc²) I + ρDᵀD) A = b by conjugate gradients, from the last A.
import { axpy, combine, copy, norm, scale } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { groupShrink } from "../../prox/group-shrink";
import { Admm } from "../../solve/admm";
import { Finish } from "./finish";
import { Laplacian } from "./laplacian";
import { ClusterProblem } from "./problem";

export class ClusterAdmm extends Admm {
  private readonly a: Matrix;
  private readonly system: Laplacian;
  private c: f64 = 0;

  constructor(
    private readonly problem: ClusterProblem,
    private readonly finish: Finish,
  ) {
    super(problem.multipliers.size + problem.x.size, problem.x.size);
    this.a = newMatrix(problem.x.rows, problem.x.cols);
    this.system = new Laplacian(problem.graph, problem.x.cols);
  }

  /** The part of a stacked vector that has a row for each edge. */
  private edgePart(stacked: Vector): Matrix {
    return Matrix.over(stacked, this.problem.graph.size, this.a.cols);
  }

  /** The part that follows, which has the shape of A. */
  private rowPart(stacked: Vector): Matrix {
    return Matrix.view(stacked.at(this.problem.multipliers.size), this.a.rows, this.a.cols, this.a.cols);
  }

  /** stacked ← [Dy; cy]. */
  private apply(stacked: Vector, y: Matrix): void {
    this.problem.graph.differences(this.edgePart(stacked), y);
    combine(this.rowPart(stacked).data, this.c, y.data, 0, y.data, y.size);
  }

  /** y ← y + α [Dᵀ cI] stacked. */
  private addAdjoint(y: Matrix, alpha: f64, stacked: Vector): void {
    this.problem.graph.addDivergence(y, alpha, this.edgePart(stacked));
    axpy(y.data, alpha * this.c, this.rowPart(stacked).data, y.size);
  }

  /** Takes up the problem's penalty, from its Λ. */
  prepare(): void {
    const problem = this.problem;
    const a = this.a;
    const start = mark();
    const columnDual = this.rowPart(this.u);
    this.c = problem.sparse ? 1 : 0;
    problem.project();
    problem.residual(columnDual);
    problem.shrinkColumns(a, columnDual, scratchVector(a.cols));
    axpy(columnDual.data, -1, a.data, a.size);
    copy(this.u.data, problem.multipliers.data, problem.multipliers.size);
    scale(this.u.data, 1 / this.rho, this.u.length);
    this.apply(this.z, a);
    release(start);
    this.finish.reset();
  }

  updateX(): void {
    const a = this.a;
    const start = mark();
    const residual = scratchVector(a.size);
    const change = newVector(a.size);
    combine(residual.data, 1, this.problem.x.data, -1, a.data, a.size);
    this.apply(this.ax, a);
    axpy(this.ax.data, -1, this.z.data, this.ax.length);
    axpy(this.ax.data, 1, this.u.data, this.ax.length);
    this.addAdjoint(Matrix.over(residual, a.rows, a.cols), -this.rho, this.ax);
    this.system.rho = this.rho;
    this.system.shift = 1 + this.rho * this.c * this.c;
    this.system.refine(change, residual);
    axpy(a.data, 1, change.data, a.size);
    this.apply(this.ax, a);
    release(start);
  }

  updateZ(v: Vector): void {
    const problem = this.problem;
    const width = this.a.cols;
    const start = mark();
    const differences = this.edgePart(this.z.copyFrom(v));
    for (let e = 0; e < differences.rows; e++) groupShrink(differences.row(e), problem.radius(e) / this.rho, width);
    // The prox of (t/ρ)‖·‖ at v is that of t‖·‖ at ρv, divided by ρ.
    const copies = this.rowPart(this.z);
    scale(copies.data, this.rho, copies.size);
    problem.shrinkColumns(copies, copies, scratchVector(width));
    scale(copies.data, 1 / this.rho, copies.size);
    // This is the next ρu, but free of the cancellation that could leave it outside its ball.
    combine(problem.multipliers.data, this.rho, v.data, 0, v.data, differences.size);
    problem.project();
    release(start);
  }

  adjointNorm(v: Vector): f64 {
    const start = mark();
    const image = newMatrix(this.a.rows, this.a.cols);
    this.addAdjoint(image, 1, v);
    const length = norm(image.data, image.size);
    release(start);
    return length;
  }

  certify(): void {
    this.finish.certify(this);
  }

  missed(): void {
    super.missed();
    this.finish.review(this);
  }
}
