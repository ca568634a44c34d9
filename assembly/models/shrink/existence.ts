// Whether there is a minimum. The objective falls without limit along any D ⪰ 0 that the penalty
// cannot see (ADB = 0) and S does not charge for (tr(SD) ≤ 0). Such a D is a sum of terms vvᵀ with
// Av = 0 or Bᵀv = 0, so S must be positive definite on both null spaces. That is also enough, unless
// S is indefinite and l2 = 0; gap.ts catches that case from the iterates.
import { Basis } from "../../linalg/basis";
import { cholesky } from "../../linalg/cholesky";
import { symmetricEigen } from "../../linalg/eigen";
import { scaleBothSides } from "../../linalg/moments";
import { PLAIN, TRANSPOSE_B } from "../../linalg/product";
import { hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector } from "../../memory/vector";
import { Factor } from "./factor";
import { ShrinkProblem } from "./problem";

/** An eigenvalue of a matrix with a unit diagonal is zero below this, times the order. */
const NEGLIGIBLE = 16 * f64.EPSILON;

/** The null space of a Gram matrix, as orthonormal rows. Spoils the matrix. */
function nullSpace(gram: Matrix): Matrix {
  const p = gram.rows;
  const scales = scratchVector(p);
  const values = scratchVector(p);
  for (let k = 0; k < p; k++) scales[k] = gram.get(k, k) > 0 ? 1 / sqrt(gram.get(k, k)) : 1;
  scaleBothSides(gram, gram, scales);
  const basis = new Basis(p, p);
  const finite = symmetricEigen(gram, values);
  for (let i = 0; finite && i < p && values[i] <= NEGLIGIBLE * p; i++) {
    hadamard(gram.row(i), 1, gram.row(i), scales.data, p);
    basis.add(gram.row(i));
  }
  return basis.rows;
}

/** Whether S is positive definite on the span of `basis`, both in the problem's units. */
function definiteOn(problem: ShrinkProblem, basis: Factor): bool {
  const p = problem.p;
  const start = mark();
  const correlations = scratchMatrix(p, p);
  scaleBothSides(correlations, problem.s, problem.units);
  for (let k = 0; k < p; k++) correlations.add(k, k, -NEGLIGIBLE * p);
  const definite = cholesky(basis.after(basis.before(correlations, PLAIN), TRANSPOSE_B));
  release(start);
  return definite;
}

function covers(problem: ShrinkProblem, factor: Factor): bool {
  const start = mark();
  const gram = factor.normalizedGram(problem.units);
  const covered = gram === null || definiteOn(problem, new Factor(nullSpace(gram), problem.p));
  release(start);
  return covered;
}

/** Knows which penalties have a minimum. */
export class Existence {
  private readonly unpenalized: bool;
  private readonly penalized: bool;

  constructor(private readonly problem: ShrinkProblem) {
    const definite = definiteOn(problem, new Factor(null, problem.p));
    this.unpenalized = definite;
    this.penalized = definite || (covers(problem, problem.left) && covers(problem, problem.right));
  }

  /** False if the problem has no minimum at its present penalty. */
  possible(): bool {
    return this.problem.penalty.absent ? this.unpenalized : this.penalized;
  }
}
