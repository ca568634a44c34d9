// S and Λ, and from them G = Λ − 2SΩS: the residual's correlations with the pairs, and minus the loss's gradient.
// They are stored only if they fit one tile or are no larger than the data.
// Otherwise any entry is a product of two columns.
import { multiplyAdd, PLAIN, scaleMatrix, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { selectEntries, selectRows, transposed } from "../../linalg/select";
import { dot, hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Indices, Vector } from "../../memory/vector";
import { Terms } from "./terms";

/** The side of the largest square tile: 8 MB. */
export const TILE = 1024;

/** Gᵢⱼ = baseᵢⱼ + ⟨leftᵢ, rightⱼ⟩. With no base, the right factor is left · `factor`; otherwise it is `factor`. */
export class Correlations {
  constructor(
    readonly base: Matrix | null,
    readonly left: Matrix,
    private readonly factor: Matrix,
  ) {}

  /** Some rows of the right factor. */
  right(variables: Indices): Matrix {
    if (this.base) return selectRows(this.factor, variables);
    const right = newMatrix(variables.length, this.factor.cols);
    const start = mark();
    multiplyAdd(right, 1, selectRows(this.left, variables), this.factor, PLAIN);
    release(start);
    return right;
  }

  /** G[rows, cols], given `right(rows)`. */
  tile(rows: Indices, right: Matrix, cols: Indices): Matrix {
    const base = this.base;
    const tile = base ? selectEntries(base, rows, cols) : newMatrix(rows.length, cols.length);
    multiplyAdd(tile, 1, right, selectRows(this.left, cols), TRANSPOSE_B);
    return tile;
  }
}

export abstract class Moments {
  /** Adds `count` observations to whatever is stored. */
  absorb(_columns: Matrix, _y: Vector, _from: i32, _count: i32): void {}

  /** Sᵢⱼ. */
  abstract covariance(i: i32, j: i32): f64;

  /** S[rows, cols]. */
  abstract covariances(rows: Indices, cols: Indices): Matrix;

  /** The moments of some of the variables. */
  abstract restrict(variables: Indices): Moments;

  /** G, where `terms` are numbered among `variables`. */
  abstract correlations(terms: Terms, variables: Indices): Correlations;
}

export class StoredMoments extends Moments {
  constructor(
    readonly s: Matrix,
    readonly lambda: Matrix,
  ) {
    super();
  }

  absorb(columns: Matrix, y: Vector, from: i32, count: i32): void {
    const start = mark();
    const part = columns.block(0, from, columns.rows, count);
    multiplyAdd(this.s, 1 / f64(y.length), part, part, TRANSPOSE_B | UPPER);
    mirrorUpper(this.s);
    addWeightedSquare(this.lambda, 1 / f64(y.length), part, y.at(from));
    release(start);
  }

  covariance(i: i32, j: i32): f64 {
    return this.s.get(i, j);
  }

  covariances(rows: Indices, cols: Indices): Matrix {
    return selectEntries(this.s, rows, cols);
  }

  restrict(variables: Indices): Moments {
    return new StoredMoments(this.covariances(variables, variables), selectEntries(this.lambda, variables, variables));
  }

  correlations(terms: Terms, variables: Indices): Correlations {
    const rows = selectRows(this.s, variables);
    const factor = transposed(terms.times(rows));
    scaleMatrix(factor, -2);
    return new Correlations(this.lambda, transposed(rows), factor);
  }
}

class StreamedMoments extends Moments {
  constructor(
    private readonly columns: Matrix,
    private readonly y: Vector,
  ) {
    super();
  }

  covariance(i: i32, j: i32): f64 {
    return dot(this.columns.row(i), this.columns.row(j), this.y.length) / this.y.length;
  }

  covariances(rows: Indices, cols: Indices): Matrix {
    const s = newMatrix(rows.length, cols.length);
    multiplyAdd(s, 1 / f64(this.y.length), selectRows(this.columns, rows), selectRows(this.columns, cols), TRANSPOSE_B);
    return s;
  }

  restrict(variables: Indices): Moments {
    const columns = selectRows(this.columns, variables);
    const moments = momentsOf(columns, this.y);
    moments.absorb(columns, this.y, 0, this.y.length);
    return moments;
  }

  /** G = XᵀBX, with the n × n matrix B = diag(y)/n − 2XΩXᵀ/n². */
  correlations(terms: Terms, variables: Indices): Correlations {
    const n = this.y.length;
    const b = newMatrix(n, n);
    const start = mark();
    const columns = selectRows(this.columns, variables);
    multiplyAdd(b, -2 / (f64(n) * n), columns, terms.times(columns), TRANSPOSE_A | UPPER);
    release(start);
    mirrorUpper(b);
    for (let i = 0; i < n; i++) b.add(i, i, this.y[i] / n);
    return new Correlations(null, this.columns, b);
  }
}

/** A ← A + α X diag(y) Xᵀ, exactly symmetric, for the doubles at y. */
export function addWeightedSquare(a: Matrix, alpha: f64, x: Matrix, y: usize): void {
  const start = mark();
  const weighted = scratchMatrix(x.rows, x.cols);
  for (let j = 0; j < x.rows; j++) hadamard(weighted.row(j), 1, x.row(j), y, x.cols);
  multiplyAdd(a, alpha, x, weighted, TRANSPOSE_B | UPPER);
  mirrorUpper(a);
  release(start);
}

/** `columns` is Xᵀ. It and y are centred. Stored moments are zero until they have absorbed the rows. */
export function momentsOf(columns: Matrix, y: Vector): Moments {
  const p = columns.rows;
  return p > max(TILE, y.length)
    ? new StreamedMoments(columns, y)
    : new StoredMoments(newMatrix(p, p), newMatrix(p, p));
}
