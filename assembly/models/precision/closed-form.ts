// With one ridge penalty λ on every entry, or none, Ω shares S's eigenvectors. One decomposition
// then serves every λ.
import { symmetricEigen } from "../../linalg/eigen";
import { scaleBothSides } from "../../linalg/moments";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { logDetProxOfSpectrum } from "../../prox/log-det";
import { Solver, Status } from "../../solve/solver";
import { PrecisionProblem } from "./problem";
import { certifyWhole } from "./totals";

export class ClosedForm extends Solver {
  private readonly vectors: Matrix;
  private readonly values: Vector;
  private readonly scales: Vector;

  /** Without a penalty the answer is free of units, so `unpenalized` decomposes the correlations instead. */
  constructor(
    private readonly problem: PrecisionProblem,
    unpenalized: bool,
  ) {
    super();
    const p = problem.p;
    this.vectors = scratchMatrix(p, p);
    this.values = newVector(p);
    this.scales = newVector(p);
    for (let i = 0; i < p; i++) this.scales[i] = unpenalized ? 1 / sqrt(problem.s.get(i, i)) : 1;
    scaleBothSides(this.vectors, problem.s, this.scales);
    symmetricEigen(this.vectors, this.values);
  }

  step(): bool {
    const problem = this.problem;
    const p = problem.p;
    if (problem.lambda === 0 && !(this.values[0] > p * f64.EPSILON * this.values[p - 1])) {
      this.status = Status.Unbounded;
      problem.omega.clear();
      for (let i = 0; i < p; i++) problem.omega.set(i, i, 1);
    } else {
      logDetProxOfSpectrum(problem.omega, this.vectors, this.values, problem.lambda);
    }
    scaleBothSides(problem.omega, problem.omega, this.scales);
    return true;
  }

  certify(): void {
    const start = mark();
    certifyWhole(this, this.problem, this.problem.s);
    release(start);
  }

  missed(): void {
    this.status = Status.Stalled;
  }
}
