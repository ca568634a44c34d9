// S and Λ, and from them the slope G = Λ − 2SΩS: minus the gradient of the loss. They are stored only
// if they fit one tile or are no larger than the data. Otherwise any entry is a product of two columns.
import { multiplyAdd, PLAIN, scaleMatrix, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { selectEntries, selectRows, transposed } from "../../linalg/select";
import { hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Indices, Vector } from "../../memory/vector";
import { Terms } from "./terms";

/** The side of the largest square tile: 8 MB. */
export const TILE = 1024;

/** Gᵢⱼ = baseᵢⱼ + ⟨leftᵢ, rightⱼ⟩. With no base, the right factor is left · `factor`; otherwise it is `factor`. */
export class Slope {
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
  /** S[rows, cols]. */
  abstract covariances(rows: Indices, cols: Indices): Matrix;

  /** The moments of some of the variables. */
  abstract restrict(variables: Indices): Moments;

  /** G, where `terms` are numbered among `variables`. */
  abstract slope(terms: Terms, variables: Indices): Slope;
}

export class StoredMoments extends Moments {
  constructor(
    readonly s: Matrix,
    readonly lambda: Matrix,
  ) {
    super();
  }

  covariances(rows: Indices, cols: Indices): Matrix {
    return selectEntries(this.s, rows, cols);
  }

  restrict(variables: Indices): Moments {
    return new StoredMoments(this.covariances(variables, variables), selectEntries(this.lambda, variables, variables));
  }

  slope(terms: Terms, variables: Indices): Slope {
    const rows = selectRows(this.s, variables);
    const factor = transposed(terms.times(rows));
    scaleMatrix(factor, -2);
    return new Slope(this.lambda, transposed(rows), factor);
  }
}

class StreamedMoments extends Moments {
  constructor(
    private readonly columns: Matrix,
    private readonly y: Vector,
  ) {
    super();
  }

  covariances(rows: Indices, cols: Indices): Matrix {
    const s = newMatrix(rows.length, cols.length);
    multiplyAdd(s, 1 / f64(this.y.length), selectRows(this.columns, rows), selectRows(this.columns, cols), TRANSPOSE_B);
    return s;
  }

  restrict(variables: Indices): Moments {
    return momentsOf(selectRows(this.columns, variables), this.y);
  }

  /** G = XᵀBX, with the n × n matrix B = diag(y)/n − 2XΩXᵀ/n². */
  slope(terms: Terms, variables: Indices): Slope {
    const n = this.y.length;
    const b = newMatrix(n, n);
    const start = mark();
    const columns = selectRows(this.columns, variables);
    multiplyAdd(b, -2 / (f64(n) * n), columns, terms.times(columns), TRANSPOSE_A | UPPER);
    release(start);
    mirrorUpper(b);
    for (let i = 0; i < n; i++) b.add(i, i, this.y[i] / n);
    return new Slope(null, this.columns, b);
  }
}

/** ABᵀ/n, which must be symmetric. */
function symmetricMoment(a: Matrix, b: Matrix): Matrix {
  const moment = newMatrix(a.rows, a.rows);
  multiplyAdd(moment, 1 / f64(a.cols), a, b, TRANSPOSE_B | UPPER);
  mirrorUpper(moment);
  return moment;
}

/** Λ, from Xᵀ and y. */
export function responseMoment(columns: Matrix, y: Vector): Matrix {
  const lambda = scratchMatrix(columns.rows, columns.rows);
  const start = mark();
  const weighted = scratchMatrix(columns.rows, columns.cols);
  for (let j = 0; j < columns.rows; j++) hadamard(weighted.row(j), 1, columns.row(j), y.data, y.length);
  lambda.copyFrom(symmetricMoment(columns, weighted));
  release(start);
  return lambda;
}

/** `columns` is Xᵀ. It and y are centred. */
export function momentsOf(columns: Matrix, y: Vector): Moments {
  if (columns.rows > max(TILE, columns.cols)) return new StreamedMoments(columns, y);
  return new StoredMoments(symmetricMoment(columns, columns), responseMoment(columns, y));
}
