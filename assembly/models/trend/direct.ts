// Solvers of one step. Each ends as stalled unless its gap is met, and the facade then turns to another.
import { totalVariationProx } from "../../prox/total-variation";
import { Solver, Status } from "../../solve/solver";
import { Face } from "./face";
import { TrendGap } from "./gap";
import { ANCHOR, TrendProblem } from "./problem";

export class TrendDirect extends Solver {
  constructor(
    private readonly problem: TrendProblem,
    private readonly face: Face,
    private readonly prover: TrendGap,
  ) {
    super();
  }

  step(): bool {
    if (this.problem.order === 0 && this.problem.sample.groups === 1) this.programme();
    else {
      this.face.completeGuess();
      this.face.fit(ANCHOR);
    }
    this.status = Status.Stalled;
    return true;
  }

  /** One curve of order 0 is a total-variation prox, and its forces are running sums of the residuals. */
  private programme(): void {
    const sample = this.problem.sample;
    const face = this.face;
    const bound = this.problem.bounds[0];
    totalVariationProx(face.theta.data, sample.y.data, sample.weights.data, bound, sample.n);
    face.restoreData();
    this.problem.apply(face.value, face.theta);
    for (let i = 0, force: f64 = 0; i < sample.n; i++) {
      force += sample.weights[i] * (face.theta[i] - sample.y[i]);
      if (face.value[i] !== 0) force = copysign(bound, face.value[i]);
      face.force[i] = force;
    }
    face.completeGuess();
    sample.round(face.theta);
  }

  certify(): void {
    this.prover.certify(this);
  }
}
