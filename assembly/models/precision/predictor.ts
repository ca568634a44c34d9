// The predictor of a predictor-corrector method (Allgower and Georg 1990) for a path in λ. (W − S)/λ is a subgradient
// of the penalty at λ = 1, which is constant where a lasso holds it and smooth elsewhere. So it is continued along the
// secant through the last two fits.
import { cholesky } from "../../linalg/cholesky";
import { mirrorUpper } from "../../linalg/rearrange";
import { axpy, combine } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices } from "../../memory/vector";
import { clip } from "./dual";
import { PrecisionProblem, Range } from "./problem";

export class Predictor {
  /** The W before the last, and its λ, which is NaN if there is none. */
  private readonly earlier: Matrix;
  private earlierLambda: f64 = NaN;
  /** The upper triangle of the prediction, if there is one. */
  private prediction: Matrix | null = null;

  constructor(private readonly problem: PrecisionProblem) {
    this.earlier = scratchMatrix(problem.p, problem.p);
  }

  forget(): void {
    this.earlierLambda = NaN;
    this.prediction = null;
  }

  /** Follows the problem's `reorder`. */
  reorder(members: Indices): void {
    if (!isNaN(this.earlierLambda)) this.problem.permute(this.earlier, members);
  }

  /** Takes the W that was found at `last`, and predicts the one at the problem's λ, in new scratch space. */
  record(w: Matrix, last: f64): void {
    const problem = this.problem;
    const earlier = this.earlier;
    this.prediction = null;
    if (this.earlierLambda > last) {
      // In units of the last step in log λ. A secant is not trusted beyond its own length.
      const reach = min(1, Math.log(last / problem.lambda) / Math.log(this.earlierLambda / last));
      const ofLast = ((1 + reach) * problem.lambda) / last;
      const ofEarlier = (-reach * problem.lambda) / this.earlierLambda;
      const prediction = scratchMatrix(w.rows, w.cols);
      this.prediction = prediction;
      for (let i = 0, n = w.rows; i < n; i++) {
        combine(prediction.at(i, i), ofLast, w.at(i, i), ofEarlier, earlier.at(i, i), n - i);
        axpy(prediction.at(i, i), 1 - ofLast - ofEarlier, problem.s.at(i, i), n - i);
      }
    }
    earlier.copyFrom(w);
    this.earlierLambda = last;
  }

  /**
   * Makes the range's block W the prediction, clipped to the constraints, and writes its Cholesky factor.
   * False, with W as it was, if there is no prediction or it is not positive definite.
   */
  apply(w: Matrix, factor: Matrix, range: Range): bool {
    const prediction = this.prediction;
    if (prediction === null) return false;
    const predicted = range.of(prediction);
    clip(predicted, this.problem, range);
    mirrorUpper(predicted);
    if (!cholesky(factor.copyFrom(predicted))) return false;
    w.copyFrom(predicted);
    return true;
  }
}
