// How far each column differs between clusters.
import { fisherTail } from "../../../infer/tails";
import { Matrix, newMatrix } from "../../../memory/matrix";
import { Indices, newVector, Vector } from "../../../memory/vector";
import { meansOf } from "./means";

export function clusterMeans(x: Matrix, labels: Indices, count: i32): Matrix {
  return meansOf(x, labels, count).sums;
}

/**
 * Two rows: each centred column's share of variance between the clusters, and its standard error. With b and w a
 * row's squared deviations between and within, the share is Σb / Σ(b + w). A row's influence on it is that on the
 * total, T = (its value)², times 1 − share, less w; all over ΣT.
 */
export function varianceShares(x: Matrix, labels: Indices, count: i32): Matrix {
  const means = clusterMeans(x, labels, count);
  const result = newMatrix(2, x.cols);
  for (let f = 0; f < x.cols; f++) {
    let total: f64 = 0;
    let within: f64 = 0;
    for (let i = 0; i < x.rows; i++) {
      const deviation = x.get(i, f) - means.get(labels[i], f);
      total += x.get(i, f) * x.get(i, f);
      within += deviation * deviation;
    }
    if (total === 0) continue;
    let variance: f64 = 0;
    for (let i = 0; i < x.rows; i++) {
      const deviation = x.get(i, f) - means.get(labels[i], f);
      const influence = ((within / total) * x.get(i, f) * x.get(i, f) - deviation * deviation) / total;
      variance += influence * influence;
    }
    result.set(0, f, max(1 - within / total, 0));
    result.set(1, f, sqrt(variance));
  }
  return result;
}

/** The p-value of each centred column's analysis of variance, where the choice of the labels multiplies F by `inflation`. */
export function testColumns(x: Matrix, labels: Indices, count: i32, inflation: f64): Vector {
  const shares = varianceShares(x, labels, count);
  const pValues = newVector(x.cols).fill(1);
  const between = f64(count - 1);
  const within = f64(x.rows - count);
  for (let f = 0; f < x.cols && between > 0 && within > 0; f++) {
    const share = shares.get(0, f);
    const ratio = share / between / (max(1 - share, f64.EPSILON) / within);
    if (share > 0) pValues[f] = fisherTail(ratio / inflation, between, within);
  }
  return pValues;
}
