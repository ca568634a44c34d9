// What can be wrong with data that the solver will still fit exactly.
import { label, type Matrix } from "../../core/matrix.js";
import { covarianceWasm } from "../../generated/modules/covariance.js";
import { unequalSpreads } from "../../prepare/spreads.js";
import { withArena } from "../../wasm/arena.js";
import type { Correlations } from "./correlations.js";

/** Factoring more variables than this could take longer than a sparse fit, so only the first are tested. */
const MAX_TESTED = 1500;

export const MATRIX_AS_ROWS =
  "The data are square and symmetric, like a correlation or covariance matrix, but were given as observations. " +
  "Give such a matrix as the option covariance, with the option sampleSize.";

/** Symmetric to the three digits of a printed table, with a positive diagonal that bounds the rest. */
export function looksLikeCovariance({ rows, cols, data }: Matrix): boolean {
  if (rows !== cols || rows < 2) return false;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i; j++) {
      const bound = Math.sqrt(data[i * cols + i]) * Math.sqrt(data[j * cols + j]);
      const [lower, upper] = [data[i * cols + j], data[j * cols + i]];
      if (!(Math.abs(lower - upper) < 1e-3 * bound && Math.abs(lower) < 1.001 * bound)) return false;
    }
  }
  return true;
}

export function isIndefinite({ rows: p, data }: Matrix): boolean {
  const order = Math.min(p, MAX_TESTED);
  return withArena(covarianceWasm, (arena) => {
    const corner = arena.wasm.newMatrix(order, order);
    const view = arena.viewMatrix(corner).data;
    for (let i = 0; i < order; i++) view.set(data.subarray(i * p, i * p + order), i * order);
    return arena.wasm.isIndefinite(corner) === 1;
  });
}

/** The start of a warning. `correlations` is absent for a matrix that the caller gave. */
export function indefiniteBecause(correlations: Correlations | undefined): string {
  if (!correlations) return "The covariance matrix is indefinite, so no data could have produced it whole";
  return `The matrix of ${correlations.counts ? "pairwise" : "rank"} correlations is indefinite`;
}

export function unitWarnings({ rows: p, data, colNames }: Matrix): string[] {
  const deviations = Float64Array.from({ length: p }, (_, j) => Math.sqrt(data[j * p + j]));
  const found = unequalSpreads(deviations, colNames);
  return found
    ? [`The penalty removes the edges of small variables first, and ${found}. Use the option standardize.`]
    : [];
}

/** How many rows the pairs have, and which have too few. */
export function pairwiseWarnings(x: Matrix, { r, counts }: Correlations): string[] {
  if (!counts) return [];
  const { rows: n, cols: p, colNames } = x;
  const blank = new Set<number>();
  for (const [k, value] of x.data.entries()) if (Number.isNaN(value)) blank.add(Math.floor(k / p));
  const unknown: [number, number][] = [];
  let fewest = n;
  for (let i = 0; i < p; i++) {
    for (let j = i + 1; j < p; j++) {
      if (counts.data[i * p + j] > 0) fewest = Math.min(fewest, counts.data[i * p + j]);
      else if (r.data[i * p + i] > 0 && r.data[j * p + j] > 0) unknown.push([i, j]);
    }
  }
  const least = fewest < n ? `, at least ${fewest}` : "";
  const used = `${blank.size} of ${n} rows ${blank.size === 1 ? "has a blank" : "have blanks"}, so each pair of columns used the rows that it has${least}.`;
  if (unknown.length === 0) return [used];
  const first = unknown[0].map((j) => label(colNames, j)).join(" and ");
  return [
    used,
    `Columns ${first}${unknown.length > 1 ? `, and ${unknown.length - 1} more pairs,` : ""} share too few rows that vary, ` +
      "so their correlation was taken as zero. Leave out one column of each pair.",
  ];
}
