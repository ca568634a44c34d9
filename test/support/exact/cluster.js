import { toRows } from "../../../src/index.ts";
import { exact, exactDot, exactlyCentered, exactSum } from "../exact.js";
import { transpose } from "../plain.js";

const difference = (a, b) => a.map((value, j) => exact(value).minus(b[j]));
const square = (values) => exactDot(values, values);
const length = (values) => exact(Math.sqrt(square(values).toNumber()));

/** The objective of a fit's centroids. No double need be a column's mean, so its penalty is about the centroids' own. */
export function exactObjective({ x, edges, gamma1, gamma2, featureWeights }, fit) {
  const a = toRows(fit.centroids);
  return exactSum([
    ...x.map((row, i) => square(difference(row, a[i])).over(2)),
    ...edges.map(([i, j, w]) => length(difference(a[i], a[j])).times(gamma1 * w)),
    ...transpose(a).map((column, j) => length(exactlyCentered(column)).times(gamma2 * featureWeights[j])),
  ]).toNumber();
}
