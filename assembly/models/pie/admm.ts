// The paper's ADMM on Ω = Z, with every variable and y at unit variance so that no units matter. With
// S = FᵀF and FFᵀ = diag(d) from the thin SVD of X, the equation 2SΩS + ρΩ = C has the solution
//
//     ρΩ = C − Fᵀ (W ∘ FCFᵀ) F,    Wₖₗ = 2 / (2dₖdₗ + ρ),
//
// which costs O(np²).
import { multiply, multiplyAdd, PLAIN, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { ThinSvd } from "../../linalg/thin-svd";
import { axpy, combine, findNonzeros, scale } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newIndices, scratchVector, Vector } from "../../memory/vector";
import { soft } from "../../prox/soft-threshold";
import { Admm } from "../../solve/admm";
import { certifyTerms } from "./descent";
import { addWeightedSquare } from "./moments";
import { PieProblem } from "./problem";
import { Terms } from "./terms";

/** The solution above loses log₁₀(1/ρ) digits. */
const MIN_RHO = 1e-7;

export class PieAdmm extends Admm {
  private readonly svd: ThinSvd;
  private readonly linear: Matrix;
  /** Ωᵢⱼ = Zᵢⱼ · unitsᵢ · unitsⱼ. A constant variable has the unit 0. */
  private readonly units: Vector;
  private readonly yVariance: f64;

  constructor(private readonly problem: PieProblem) {
    super(problem.p * problem.p, problem.p * problem.p);
    const n = problem.y.length;
    const yScale = problem.ySquared > 0 ? sqrt(problem.ySquared / n) : 1;
    const columns = scratchMatrix(problem.p, n).copyFrom(problem.columns);
    const units = scratchVector(problem.p);
    for (let j = 0; j < problem.p; j++) {
      const inverse = problem.deviations[j] > 0 ? 1 / problem.deviations[j] : 0;
      scale(columns.row(j), inverse / sqrt(f64(n)), n);
      units[j] = inverse * sqrt(yScale);
    }
    const linear = newMatrix(problem.p, problem.p);
    addWeightedSquare(linear, 1 / yScale, columns, problem.y.data);
    this.svd = new ThinSvd(columns);
    this.linear = linear;
    this.units = units;
    this.yVariance = yScale * yScale;
  }

  /** Starts a new solver from Ω, with the multiplier that would make it optimal. */
  adopt(terms: Terms): void {
    const p = this.problem.p;
    for (let a = 0; a < terms.count; a++) {
      const i = terms.first(a);
      const j = terms.second(a);
      this.z[i * p + j] = this.z[j * p + i] = terms.coefficient(a) / this.termUnit(i, j);
    }
    const start = mark();
    const u = Matrix.over(this.u, p, p).copyFrom(this.linear);
    const core = this.compress(Matrix.over(this.z, p, p));
    this.addExpansion(u, -2, core);
    scale(u.data, 1 / this.rho, u.size);
    release(start);
  }

  updateX(): void {
    if (this.rho < MIN_RHO) this.setRho(MIN_RHO);
    const d = this.svd.squares;
    const start = mark();
    const omega = Matrix.over(this.ax, this.problem.p, this.problem.p);
    combine(omega.data, 1, this.z.data, -1, this.u.data, omega.size);
    axpy(omega.data, 1 / this.rho, this.linear.data, omega.size);
    const core = this.compress(omega);
    for (let k = 0; k < d.length; k++) {
      for (let l = 0; l < d.length; l++) core.set(k, l, core.get(k, l) / (2 * d[k] * d[l] + this.rho));
    }
    this.addExpansion(omega, -2, core);
    release(start);
  }

  updateZ(v: Vector): void {
    const units = this.units;
    const p = units.length;
    const step = this.problem.lambda / this.rho;
    for (let i = 0; i < p; i++) {
      for (let j = 0; j < p; j++) {
        const unit = (units[i] * units[j]) / this.yVariance;
        this.z[i * p + j] = unit > 0 ? soft(v[i * p + j], step * unit) : 0;
      }
    }
  }

  certify(): void {
    const start = mark();
    certifyTerms(this, this.problem, this.terms());
    release(start);
  }

  terms(): Terms {
    const p = this.problem.p;
    const positions = newIndices(p * p);
    const count = findNonzeros(positions.data, this.z.data, p * p);
    const terms = Terms.withRoom(count);
    for (let k = 0; k < count; k++) {
      const i = positions[k] / p;
      const j = positions[k] % p;
      if (i <= j) terms.push(i, j, this.z[positions[k]] * this.termUnit(i, j));
    }
    return terms;
  }

  /** The coefficient of xᵢxⱼ where Zᵢⱼ = 1. */
  private termUnit(i: i32, j: i32): f64 {
    return (i === j ? 1 : 2) * this.units[i] * this.units[j];
  }

  /** FAFᵀ. */
  private compress(a: Matrix): Matrix {
    const root = this.svd.root;
    const half = scratchMatrix(root.rows, root.cols);
    const core = scratchMatrix(root.rows, root.rows);
    multiply(half, root, a, PLAIN);
    multiply(core, half, root, TRANSPOSE_B | UPPER);
    mirrorUpper(core);
    return core;
  }

  /** A ← A + α Fᵀ core F, exactly symmetric. */
  private addExpansion(a: Matrix, alpha: f64, core: Matrix): void {
    const root = this.svd.root;
    const half = scratchMatrix(root.rows, root.cols);
    multiply(half, core, root, PLAIN);
    multiplyAdd(a, alpha, root, half, TRANSPOSE_A | UPPER);
    mirrorUpper(a);
  }
}
