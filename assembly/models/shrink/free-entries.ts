import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { Derivatives } from "./derivatives";

/** The entries of Y that a Newton step may move, under a Hessian H + E with E diagonal. */
export class FreeEntries {
  /** 1 / (H + E)ₖₖ, and so 0 for an entry that is held. */
  readonly weights: Vector;
  /** The free entries, and where each row's begin among them. */
  readonly members: Indices;
  readonly starts: Indices;

  constructor(private readonly derivatives: Derivatives) {
    this.weights = newVector(derivatives.diagonal.length);
    this.members = newIndices(derivatives.diagonal.length);
    this.starts = newIndices(derivatives.rows + 1);
  }

  get count(): i32 {
    return this.starts[this.derivatives.rows];
  }

  /** E is Infinity for an entry that is held. */
  list(extraDiagonal: Vector): void {
    const derivatives = this.derivatives;
    let count = 0;
    for (let i = 0, k = 0; i < derivatives.rows; i++) {
      for (let j = 0; j < derivatives.cols; j++, k++) {
        const weight = 1 / (derivatives.diagonal[k] + extraDiagonal[k]);
        const free = weight > 0 && weight < Infinity;
        this.weights[k] = free ? weight : 0;
        if (free) this.members[count++] = k;
      }
      this.starts[i + 1] = count;
    }
  }
}
