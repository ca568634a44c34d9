// From checked options to a problem that the solvers can take.
import { type Fold, makeFolds } from "../../core/folds.js";
import type { Matrix } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { requireModerateUnits } from "../../core/units.js";
import { controlOf, type SolverSettings } from "../../run/solve.js";
import { requireMemory } from "../../wasm/memory.js";
import type { dataOptions } from "./options.js";

export type DataSettings = Checked<typeof dataOptions>;

/** What takes long to learn from the rows, whatever the penalty. */
export interface Learnt {
  beta: Float64Array;
  /** The largest |Λᵢⱼ| of each variable. */
  peaks: Float64Array;
  /** S and Λ, if they are small enough to store. */
  moments: Float64Array[];
}

export interface Problem {
  x: Matrix;
  /** One column. */
  y: Matrix;
  standardize: boolean;
  /** The folds that tune the main effects' lasso, if there is one. */
  lassoFolds: Fold[] | undefined;
  /** Absent until it has been learnt once. */
  learnt?: Learnt;
}

const LASSO_FOLDS = 5;

/** The copies of x, and of the smaller of XᵀX and XXᵀ, that a fit holds at its peak; and ADMM's p × p matrices. */
const COPIES = { data: 7, gram: 9, admm: 10 };

export function problemOfRows(x: Matrix, y: Matrix, { standardize, mainEffects, seed }: DataSettings): Problem {
  const tunesLasso = mainEffects === "lasso" && x.rows > 1;
  const lassoFolds = tunesLasso ? makeFolds(Math.min(LASSO_FOLDS, x.rows), x.rows, seed) : undefined;
  return { x, y, standardize, lassoFolds };
}

/** x and y as matrices, once they are known to belong together. */
export function checkData({ x, y: data, standardize }: Pick<DataSettings, "x" | "y" | "standardize">) {
  const y: Matrix = { rows: data.length, cols: 1, data };
  requireCount("y", y.rows, x.rows, "rows of x");
  requireModerateUnits("x", x, standardize);
  requireModerateUnits("y", y);
  return { x, y };
}

export function makeProblem(options: DataSettings & SolverSettings): Problem {
  const { x, y } = checkData(options);
  const { rows: n, cols: p } = x;
  const admm = controlOf(options).method === "admm";
  requireMemory(
    COPIES.data * n * p + COPIES.gram * Math.min(n, p) ** 2 + (admm ? COPIES.admm * p * p : 0),
    `${admm ? "ADMM on" : "A search of"} the interactions of ${p} variables in ${n} rows`,
  );
  return problemOfRows(x, y, options);
}
