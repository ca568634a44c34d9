import { toRows } from "../../../src/index.ts";
import { exactDot, exactSum } from "../exact.js";
import { norm, sum, transpose } from "../plain.js";

/** The objective at a fit's coefficients. The loss is exact; the penalty, a sum of positive norms, needs no care. */
export function exactObjective({ x, z, y }, fit) {
  const { lambda, alpha, tree, treePenalty, leafPenalty } = fit;
  const [beta, theta0] = [fit.beta, fit.theta0].map((matrix) => transpose(toRows(matrix)));
  const theta = fit.theta.map(toRows);
  const block = (j, d) => [beta[d][j], ...theta[d][j]];
  const residual = (i, d) =>
    exactSum(x[i].map((value, j) => exactDot(block(j, d), [1, ...z[i]]).times(value)))
      .plus(exactDot([fit.intercept[d], ...theta0[d]], [1, ...z[i]]))
      .minus(y[i][d]);
  const residuals = y.flatMap((row, i) => row.map((_, d) => residual(i, d)));
  const own = (j, d) =>
    lambda * ((1 - alpha) * (norm(block(j, d)) + norm(theta[d][j])) + alpha * sum(theta[d][j], Math.abs)) +
    leafPenalty * norm(block(j, d));
  const shared = (j) => sum(tree, ({ responses, weight }) => weight * norm(responses.flatMap((d) => block(j, d))));
  return exactDot(residuals, residuals)
    .over(2 * y.length)
    .plus(sum(x[0], (_, j) => sum(beta, (_, d) => own(j, d)) + treePenalty * shared(j)))
    .toNumber();
}
