// ADMM's two updates. They act on V and on X = cU, where c is the size of V, so that XV − cI has V's units.
import { norm } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";
import { softThreshold } from "../../prox/soft-threshold";
import { Block } from "./block";
import { InspreProblem } from "./problem";

/** h(X) is the loss, divided by the constraint's weight. */
export class LossBlock extends Block {
  readonly c: f64;
  /** The constraint's weight, times c⁴: a weight in W's units. */
  weight: f64 = 1;

  constructor(
    private readonly problem: InspreProblem,
    first: bool,
  ) {
    super(newMatrix(problem.d, problem.d), first);
    this.c = problem.dag ? 1 : sqrt(f64(problem.d)) / norm(problem.u.data, problem.u.size);
  }

  prox(y: Matrix, step: f64): void {
    const problem = this.problem;
    const c = this.c;
    const stepSize = (step * c * c) / this.weight;
    for (let i = 0; i < y.rows; i++) {
      for (let j = 0; j < y.cols; j++) {
        const weight = stepSize * problem.w.get(i, j);
        y.set(i, j, (y.get(i, j) + weight * c * problem.r.get(i, j)) / (1 + weight));
      }
      if (problem.dag) y.set(i, i, 1);
    }
  }
}

/** h(V) is the penalty, divided by the constraint's weight. −γ log |det V| enters by its tangent, −γUᵀ. */
export class PenaltyBlock extends Block {
  constructor(
    private readonly problem: InspreProblem,
    private readonly loss: LossBlock,
    v: Matrix,
    first: bool,
  ) {
    super(v, first);
  }

  prox(y: Matrix, step: f64): void {
    const problem = this.problem;
    const x = this.loss.x;
    const c = this.loss.c;
    const stepSize = (step * c * c * c) / this.loss.weight;
    for (let i = 0; problem.gamma > 0 && i < y.rows; i++) {
      for (let j = 0; j < y.cols; j++) y.add(i, j, stepSize * problem.gamma * x.get(j, i));
    }
    problem.constrain(y, 1);
    for (let i = 0; i < y.rows; i++) {
      const diagonal = y.get(i, i);
      softThreshold(y.row(i), y.row(i), stepSize * c * problem.lambda, 0, y.cols);
      y.set(i, i, diagonal);
    }
  }
}
