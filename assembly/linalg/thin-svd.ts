import { mark, release } from "../memory/arena";
import { Matrix, newMatrix } from "../memory/matrix";
import { newVector, Vector } from "../memory/vector";
import { symmetricEigen } from "./eigen";
import { multiply, multiplyAdd, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "./product";
import { scale } from "./vector";

/**
 * The thin singular value decomposition of a p × n matrix A, as AAᵀ = FᵀF with FFᵀ = diag(d). It comes
 * from the smaller of AAᵀ and AᵀA, and never divides by a singular value, so any rank will do.
 */
export class ThinSvd {
  /** F, min(p, n) × p: each left singular vector times its singular value. */
  readonly root: Matrix;
  /** d, the squared singular values. */
  readonly squares: Vector;

  constructor(a: Matrix) {
    const rank = min(a.rows, a.cols);
    const root = newMatrix(rank, a.rows);
    const squares = newVector(rank);
    this.root = root;
    this.squares = squares;

    const start = mark();
    const wide = a.rows > a.cols;
    const vectors = wide ? newMatrix(rank, rank) : root;
    multiplyAdd(vectors, 1, a, a, (wide ? TRANSPOSE_A : TRANSPOSE_B) | UPPER);
    symmetricEigen(vectors, squares);
    for (let k = 0; k < rank; k++) {
      squares[k] = max(squares[k], 0);
      if (!wide) scale(root.row(k), sqrt(squares[k]), a.rows);
    }
    if (wide) multiply(root, vectors, a, TRANSPOSE_B);
    release(start);
  }
}
