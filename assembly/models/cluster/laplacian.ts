import { combine, dot } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Vector } from "../../memory/vector";
import { ConjugateGradient } from "../../solve/conjugate-gradient";
import { Graph } from "./graph";

/** Each solve cuts its squared residual to this share. */
const REDUCTION = 1e-3;
const MAX_PRODUCTS = 200;

/** The system (shift · I + ρDᵀD) A = B, which needs only the edge list. A vector holds A's padded rows. */
export class Laplacian extends ConjugateGradient {
  shift: f64 = 1;
  rho: f64 = 1;
  private enough: f64 = 0;

  constructor(
    private readonly graph: Graph,
    private readonly width: i32,
  ) {
    super();
  }

  /** Moves A most of the way to the solution, given its residual. */
  refine(a: Vector, residual: Vector): void {
    this.enough = REDUCTION * dot(residual.data, residual.data, residual.length);
    this.improve(a, residual, MAX_PRODUCTS);
  }

  multiply(y: Vector, x: Vector): void {
    const graph = this.graph;
    const start = mark();
    const differences = scratchMatrix(graph.size, this.width);
    graph.differences(differences, Matrix.over(x, graph.degrees.length, this.width));
    combine(y.data, this.shift, x.data, 0, x.data, x.length);
    graph.addDivergence(Matrix.over(y, graph.degrees.length, this.width), this.rho, differences);
    release(start);
  }

  precondition(y: Vector, x: Vector): void {
    const degrees = this.graph.degrees;
    for (let i = 0, k = 0; i < degrees.length; i++, k += this.width) {
      combine(y.at(k), 1 / (this.shift + this.rho * degrees[i]), x.at(k), 0, x.at(k), this.width);
    }
  }

  accepts(residual: Vector): bool {
    return dot(residual.data, residual.data, residual.length) <= this.enough;
  }
}
