// From checked options to a problem that the solvers can take.
import type { Matrix } from "../../core/matrix.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { requireModerateUnits } from "../../core/units.js";
import { controlOf, type SolverSettings } from "../../run/solve.js";
import { requireMemory } from "../../wasm/memory.js";
import { DEFAULT_CUT, type dataOptions } from "./options.js";
import { checkTree, learnTree } from "./tree.js";
import type { TreeNode } from "./types.js";

export type DataSettings = Checked<typeof dataOptions>;

export interface Problem {
  x: Matrix;
  z: Matrix;
  y: Matrix;
  tree: TreeNode[];
  standardize: boolean;
}

/** What a solver holds at its peak: copies of the design, of its smaller Gram matrix, and of the coefficients. */
const COPIES = {
  descent: { design: 1, gram: 0, coefficients: 23 },
  admm: { design: 3, gram: 3, coefficients: 9 },
};

/** The rows of `data`, with the caller's tree or one learnt from them. */
export function problemOfRows(data: Pick<Problem, "x" | "z" | "y">, { tree, cut, standardize }: DataSettings): Problem {
  return { ...data, tree: tree ? checkTree(tree, data.y) : learnTree(data.y, cut ?? DEFAULT_CUT), standardize };
}

/** x, z and y, once they are known to belong together. */
export function checkData(options: DataSettings): Pick<Problem, "x" | "z" | "y"> {
  const { x, z, y, standardize } = options;
  const n = x.rows;
  atMostOne(options, "tree", "cut");
  requireShape("z", z, n, z.cols, "to match the rows of x");
  requireShape("y", y, n, y.cols, "to match the rows of x");
  requireModerateUnits("x", x, standardize);
  requireModerateUnits("z", z, standardize);
  requireModerateUnits("y", y);
  return { x, z, y };
}

export function makeProblem(options: DataSettings & SolverSettings): Problem {
  const { x, z, y } = checkData(options);
  const { rows: n, cols: p } = x;
  const copies = COPIES[controlOf(options).method === "admm" ? "admm" : "descent"];
  const m = z.cols + 1;
  requireMemory(
    p * m * (copies.design * n + copies.coefficients * y.cols + 2 * m) +
      copies.gram * Math.min(n, p * m) ** 2 +
      n * (p + 3 * m + 6 * y.cols),
    `A pliable lasso of ${n} rows, ${p} predictors, ${z.cols} modifiers and ${y.cols} responses`,
  );
  return problemOfRows({ x, z, y }, options);
}
