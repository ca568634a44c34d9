import type { Matrix } from "../../../core/matrix.js";
import { runOnce } from "../../../run/model.js";
import type { Steps } from "../../../run/steps.js";
import { inspreModel } from "../model.js";
import { makeProblem } from "../problem.js";
import type { Finding, Fit } from "../types.js";
import type { Prepared } from "./prepare.js";

/** A unit for each gene, in which the errors of its effects match those of the effects on it, in geometric mean. */
function balancedUnits({ rows: d, data }: Matrix): number[] {
  return Array.from({ length: d }, (_, j) => {
    const ratios = Array.from({ length: d }, (_, i) => Math.log(data[i * d + j] / data[j * d + i])).filter(
      Number.isFinite,
    );
    return Math.exp(ratios.reduce((sum, ratio) => sum + ratio, 0) / (2 * (ratios.length + 1)));
  });
}

/** A matrix of ratios, column to row, with each gene measured in `units` of its present one. */
function inUnits(matrix: Matrix, units: readonly number[]): Matrix {
  const d = matrix.cols;
  return { ...matrix, data: matrix.data.map((value, k) => value * (units[Math.floor(k / d)] / units[k % d])) };
}

/**
 * The fit at λ = 0 whose other edges are zero, from the findings' estimates. A target that did not move has no effects.
 * It is solved in balanced units, so that it does not depend on the data's.
 */
export function* refit(screen: Prepared, findings: readonly Finding[], instruments: Int32Array): Steps<Fit> {
  const d = screen.effects.rows;
  const units = balancedUnits(screen.standardErrors);
  const [effects, standardErrors] = [screen.effects, screen.standardErrors].map((matrix) => inUnits(matrix, units));
  const pattern = { rows: d, cols: d, data: new Float64Array(d * d) };
  for (let i = 0; i < d; i++) {
    const diagonal = i * d + i;
    if (!instruments[i]) effects.data.fill(Number.NaN, i * d, (i + 1) * d);
    [effects.data[diagonal], standardErrors.data[diagonal], pattern.data[diagonal]] = [1, 0, 1];
  }
  for (const { i, j, estimate } of findings) pattern.data[i * d + j] = -estimate;
  const table = { effects, standardErrors, dropped: screen.dropped };
  const problem = makeProblem(table, { weighted: true, dag: false, symmetric: false });
  const fit = yield* runOnce(inspreModel, { ...problem, pattern: inUnits(pattern, units) }, { lambda: 0 });
  const original = units.map((unit) => 1 / unit);
  const [v, u, network] = [fit.v, fit.u, fit.network].map((matrix) => inUnits(matrix, original));
  return { ...fit, v, u, network };
}
