// Rows with blanks.
import { InputError } from "../core/errors.js";
import { cellLabel, type Matrix, selectRows } from "../core/matrix.js";
import { requireCount } from "../core/shapes.js";

/** Data by the name of its option, with a row or an entry for each observation. */
type Rows = Record<string, Matrix | Float64Array | undefined>;

const asMatrix = (data: Matrix | Float64Array): Matrix =>
  data instanceof Float64Array ? { rows: data.length, cols: 1, data } : data;

function entriesOf(data: Rows): [string, Matrix | Float64Array][] {
  return Object.entries(data).filter((entry): entry is [string, Matrix | Float64Array] => entry[1] !== undefined);
}

export function hasBlanks(data: Matrix): boolean {
  return data.data.includes(Number.NaN);
}

/** Refuses the first blank. `remedies` completes "Set the option incomplete to". */
export function refuseBlanks(data: Rows, remedies = '"omit" to leave out such rows'): void {
  for (const [name, given] of entriesOf(data)) {
    const matrix = asMatrix(given);
    if (!hasBlanks(matrix)) continue;
    const at = matrix.data.findIndex(Number.isNaN);
    const place = given === matrix ? cellLabel(matrix, Math.floor(at / matrix.cols), at % matrix.cols) : `row ${at}`;
    throw new InputError(
      `${name} at ${place} must be a finite number, but is missing. Set the option incomplete to ${remedies}.`,
    );
  }
}

/** The rows that have no blank in any of the data. */
export class CompleteRows {
  /** The caller's number of each. */
  readonly kept: number[];
  readonly warnings: string[] = [];
  private readonly rows: number;

  constructor(data: Rows) {
    const matrices = entriesOf(data).map(([name, given]) => [name, asMatrix(given)] as const);
    const [[first, { rows }]] = matrices;
    const blank = new Uint8Array(rows);
    for (const [name, { rows: found, cols, data: cells }] of matrices) {
      requireCount(name, found, rows, `rows of ${first}`);
      for (let k = 0; k < cells.length; k++) if (Number.isNaN(cells[k])) blank[Math.floor(k / cols)] = 1;
    }
    this.rows = rows;
    this.kept = Array.from(blank.keys()).filter((i) => blank[i] === 0);
    const omitted = rows - this.kept.length;
    if (omitted === rows) throw new InputError("Every row has a blank. Leave out the columns that have the most.");
    if (omitted === 0) return;
    this.warnings.push(
      `${omitted} of ${rows} rows ${omitted === 1 ? "has a blank, and was" : "have blanks, and were"} left out.`,
    );
  }

  matrix(matrix: Matrix): Matrix {
    return this.kept.length === this.rows ? matrix : selectRows(matrix, this.kept);
  }

  /** `name` is the option, which must have an entry for each of the caller's rows. */
  vector(name: string, values: Float64Array): Float64Array {
    requireCount(name, values.length, this.rows, "rows");
    return Float64Array.from(this.kept, (i) => values[i]);
  }

  /** The option `folds`, for these rows. */
  folds(folds: number | Float64Array): number | Float64Array {
    return typeof folds === "number" ? folds : this.vector("folds", folds);
  }
}
