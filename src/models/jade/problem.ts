// From checked options to a problem that the solvers can take.
import { InputError } from "../../core/errors.js";
import { cellLabel, type Matrix } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import { requireCount, requireShape } from "../../core/shapes.js";
import type { curveOptions } from "../trend/options.js";
import { type Problem as Curves, checkedLayout } from "../trend/problem.js";
import type { dataOptions, pairOptions } from "./options.js";
import { mapPairs } from "./pairs.js";

export interface Problem extends Curves {
  pairWeights: Matrix;
  separationTolerance: number;
  /** Replaces each setting's λ, in a fold that has learnt its own. */
  lambda?: number[];
}

/** One value for each of `groups`. */
export function perGroup(name: string, values: number | readonly number[], groups: number): number[] {
  if (typeof values === "number") return new Array<number>(groups).fill(values);
  requireCount(name, values.length, groups, "groups");
  return [...values];
}

/** nₖ / sᵢₖ², and zero at a missing cell. */
export function cellWeights({ y, sds, sampleSizes = 1 }: Checked<typeof dataOptions>): Float64Array {
  const sizes = perGroup("sampleSizes", sampleSizes, y.cols);
  if (sds) requireShape("sds", sds, y.rows, y.cols, "to match y");
  return y.data.map((value, cell) => {
    if (Number.isNaN(value)) return 0;
    const sd = sds?.data[cell] ?? 1;
    const weight = sizes[cell % y.cols] / sd / sd;
    if (weight > 0 && weight < Infinity) return weight;
    const fault = Number.isNaN(sd) ? "is missing, but y is not" : `is ${sd}, which gives a weight of ${weight}`;
    throw new InputError(`sds at ${cellLabel(y, Math.floor(cell / y.cols), cell % y.cols)} ${fault}.`);
  });
}

function weighPairs(y: Matrix, { pairWeights, fitVariance }: Checked<typeof pairOptions>): Matrix {
  if (fitVariance) requireShape("fitVariance", fitVariance, y.rows, y.cols, "for the rows and groups");
  const weights = fitVariance ? mapPairs(fitVariance, (a, b) => Math.sqrt(a + b)) : mapPairs(y, () => 1);
  if (pairWeights) requireShape("pairWeights", pairWeights, y.rows, weights.cols, "for the rows and pairs of groups");
  const data = weights.data.map((weight, k) => weight * (pairWeights?.data[k] ?? 1));
  if (data.every(Number.isFinite)) return { rows: y.rows, cols: weights.cols, data };
  throw new InputError("The weights from fitVariance and pairWeights overflow. Use smaller units.");
}

/** The problem for the groups' data and weights. The caller checks that it fits in memory, and has enough data. */
export function makeProblem(
  { y, weights }: Pick<Problem, "y" | "weights">,
  options: Checked<typeof curveOptions & typeof pairOptions>,
): Problem {
  const { positions, order, separationTolerance } = options;
  const pairWeights = weighPairs(y, options);
  return { ...checkedLayout(positions, y.rows), order, y, weights, pairWeights, separationTolerance };
}
