// Where a fit begins. The problem is not convex, so this decides which local minimum is found.
import { luInvert } from "../../linalg/lu";
import { mark, release } from "../../memory/arena";
import { scratchMatrix } from "../../memory/matrix";
import { InspreProblem } from "./problem";

/** V ← the best diagonal matrix. */
function startDiagonal(problem: InspreProblem): void {
  problem.v.clear();
  for (let i = 0; i < problem.d; i++) {
    const inverse = 1 / problem.r.get(i, i);
    problem.v.set(i, i, isFinite(inverse) && !problem.dag ? inverse : 1);
  }
}

/** V ← R⁻¹, the answer at λ = 0. Descent from a diagonal cannot reach it if their determinants differ in sign. */
function startInverse(problem: InspreProblem): void {
  const start = mark();
  luInvert(problem.v, scratchMatrix(problem.d, problem.d).copyFrom(problem.r));
  release(start);
  problem.constrain(problem.v, 1);
}

/** The two standing candidates, with what each costs at any λ. */
export class Starts {
  private readonly diagonalLoss: f64;
  private readonly inverseLoss: f64;
  private readonly inversePenalty: f64;

  /** It overwrites the problem's V, whose penalties must still be zero. */
  constructor(private readonly problem: InspreProblem) {
    startInverse(problem);
    problem.evaluate();
    // R⁻¹ is far from meeting the constraint on U's diagonal.
    this.inverseLoss = problem.dag ? Infinity : problem.objective;
    this.inversePenalty = problem.penalty;
    startDiagonal(problem);
    problem.evaluate();
    this.diagonalLoss = problem.objective;
  }

  /** Sets λ with γ = 0, and takes the lowest of the present V, which has been evaluated, and the two candidates. */
  choose(lambda: f64): void {
    const problem = this.problem;
    const usable = problem.penalize(lambda, 0);
    if (this.inverseLoss + lambda * this.inversePenalty < min(problem.objective, this.diagonalLoss)) {
      startInverse(problem);
    } else if (!usable || this.diagonalLoss < problem.objective) {
      startDiagonal(problem);
      problem.multipliers.fill(0);
    } else return;
    problem.evaluate();
  }
}
