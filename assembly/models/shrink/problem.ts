// Shrinking a characteristic of the precision matrix (Molstad and Rothman 2018):
//
//     minimise  tr(SΩ) − log det Ω + Σᵢⱼ h(Rᵢⱼ),    R = AΩB − C,    h(r) = l1 |r| + (l2/2) r²,
//
// with l1 = λα and l2 = λ(1 − α). Transposing R changes nothing, so it is held with its longer side
// along the rows: A is the `left` factor and Bᵀ the `right`, or the reverse if `flipped`.

import { PLAIN, TRANSPOSE_A, TRANSPOSE_B } from "../../linalg/product";
import { transpose } from "../../linalg/rearrange";
import { transposed } from "../../linalg/select";
import { axpy, combine, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { Factor } from "./factor";
import { Penalty } from "./penalty";

/** 1/√Sₖₖ. A variable without variance takes the largest of the others. */
function unitsOf(s: Matrix): Vector {
  const units = newVector(s.rows);
  for (let k = 0; k < s.rows; k++) if (s.get(k, k) > 0) units[k] = 1 / sqrt(s.get(k, k));
  const largest = maxAbs(units.data, s.rows);
  for (let k = 0; k < s.rows; k++) if (units[k] === 0) units[k] = largest > 0 ? largest : 1;
  return units;
}

export class ShrinkProblem {
  readonly p: i32;
  readonly flipped: bool;
  readonly left: Factor;
  readonly right: Factor;
  /** The number of entries of R. */
  readonly size: i32;
  readonly c: Vector;
  /** Each variable's natural size in a square root of Ω. */
  readonly units: Vector;
  readonly penalty: Penalty = new Penalty();
  /** The iterate Ω, and the dual iterate Y. */
  readonly omega: Matrix;
  readonly y: Vector;
  /** Once certified: the inverse of Ω, R with exact zeros, and the objective without its penalty. */
  readonly sigma: Matrix;
  readonly characteristic: Vector;
  loss: f64 = 0;
  /** The rows that S was computed from, and Σ sd(yⱼ) over the responses whose Σxy is in B. 0 for what was given. */
  observations: i32 = 0;
  responseDeviations: f64 = 0;

  constructor(
    readonly s: Matrix,
    a: Factor,
    b: Factor,
  ) {
    const p = s.rows;
    const size = a.rows * b.rows;
    const flipped = a.rows > b.rows;
    this.p = p;
    this.flipped = flipped;
    this.left = flipped ? b : a;
    this.right = flipped ? a : b;
    this.size = size;
    this.c = newVector(size);
    this.units = unitsOf(s);
    this.omega = newMatrix(p, p);
    this.y = newVector(size);
    this.sigma = newMatrix(p, p);
    this.characteristic = newVector(size);
  }

  /** A vector of `size` entries, in the shape of R. */
  shaped(v: Vector): Matrix {
    return Matrix.over(v, this.left.rows, this.right.rows);
  }

  /** v ← a matrix in the caller's orientation. */
  load(v: Vector, given: Matrix): void {
    if (this.flipped) transpose(this.shaped(v), given);
    else this.shaped(v).copyFrom(given);
  }

  /** v in the caller's orientation: a view, or a copy in new scratch space. */
  unload(v: Vector): Matrix {
    return this.flipped ? transposed(this.shaped(v)) : this.shaped(v);
  }

  /** Ω ← the inverse of S's diagonal. */
  resetOmega(): void {
    this.omega.clear();
    for (let k = 0; k < this.p; k++) this.omega.set(k, k, this.units[k] * this.units[k]);
  }

  /** AXB, for a symmetric X: X itself, or a product in new scratch space. */
  image(x: Matrix): Matrix {
    return this.right.after(this.left.before(x, PLAIN), TRANSPOSE_B);
  }

  /** G ← sym(AᵀYBᵀ), the adjoint of `image`. */
  adjoint(g: Matrix, y: Vector): Matrix {
    const start = mark();
    const product = this.left.before(this.right.after(this.shaped(y), PLAIN), TRANSPOSE_A);
    transpose(g, product);
    combine(g.data, 0.5, g.data, 0.5, product.data, g.size);
    release(start);
    return g;
  }

  /** The operations in an `image` or an `adjoint`. */
  get mapCost(): f64 {
    return this.left.cost * this.p + this.right.cost * this.left.rows;
  }

  /** r ← AΩB − C. */
  characterize(r: Vector): void {
    const start = mark();
    combine(r.data, 1, this.image(this.omega).data, -1, this.c.data, this.size);
    release(start);
  }

  /** W ← S + sym(AᵀYBᵀ). */
  dualCovariance(w: Matrix, y: Vector): void {
    axpy(this.adjoint(w, y).data, 1, this.s.data, w.size);
  }

  /** A zero row of A or column of B leaves R at −C there, and so decides Y. */
  settleConstants(penalty: Penalty): void {
    const start = mark();
    const rows = this.left.rowMaxima(this.units);
    const cols = this.right.rowMaxima(this.units);
    for (let i = 0, k = 0; i < rows.length; i++) {
      for (let j = 0; j < cols.length; j++, k++) {
        if (rows[i] === 0 || cols[j] === 0) this.y[k] = -copysign(penalty.l1, this.c[k]) - penalty.l2 * this.c[k];
      }
    }
    release(start);
  }
}
