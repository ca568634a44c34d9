// Two coordinates for each row of a clustering: its columns, or their first principal components.
import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import { type Matrix, selectRows } from "../core/matrix.js";
import { matrix } from "../core/rules.js";
import { requireShape } from "../core/shapes.js";
import { labelledRows } from "../models/cluster/labels.js";
import type { Fit } from "../models/cluster/types.js";
import type { Point } from "./draw/svg.js";

/** The object that the model was called with. A plot reads only this of its fields. */
export interface ClusterData {
  x?: unknown;
}

export interface Projection {
  titles: [string, string];
  /** The rows of the data, if they were given. */
  points: Point[] | undefined;
  /** The rows of a matrix with the data's columns and units. */
  apply(rows: Matrix): Point[];
}

/** The directions are found on at most this many rows, evenly spaced. */
const MAX_ROWS = 1000;
const POWER_STEPS = 50;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** a += factor · b. */
function addScaled(a: Float64Array, factor: number, b: Float64Array): void {
  for (let k = 0; k < a.length; k++) a[k] += factor * b[k];
}

/** The direction of most variance among the centred `rows`, by the power method. It is then removed from them. */
function extractDirection(rows: readonly Float64Array[]): { direction: Float64Array; squares: number } {
  let direction = rows.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  for (let step = 0; step < POWER_STEPS; step++) {
    const next = new Float64Array(direction.length);
    for (const row of rows) addScaled(next, dot(row, direction), row);
    const length = Math.sqrt(dot(next, next)) || 1;
    direction = next.map((value) => value / length);
  }
  // The sign is free: the largest loading is made positive, so that the order of the rows cannot flip the picture.
  const sign = Math.sign(direction.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  const scores = rows.map((row) => dot(row, direction));
  for (const [i, row] of rows.entries()) addScaled(row, -scores[i], direction);
  return {
    direction: direction.map((value) => sign * value),
    squares: scores.reduce((sum, each) => sum + each * each, 0),
  };
}

function principal(
  x: Matrix,
  features: readonly number[],
  scales: ArrayLike<number> | undefined,
): Omit<Projection, "points"> {
  const scaled = ({ data, cols }: Matrix, i: number): Float64Array =>
    Float64Array.from(features, (j) => data[i * cols + j] / (scales?.[j] || 1));
  const stride = Math.ceil(x.rows / MAX_ROWS);
  const sample = Array.from({ length: Math.ceil(x.rows / stride) }, (_, k) => scaled(x, k * stride));
  const mean = new Float64Array(features.length);
  for (const row of sample) addScaled(mean, 1 / sample.length, row);
  for (const row of sample) addScaled(row, -1, mean);
  const total = sample.reduce((sum, row) => sum + dot(row, row), 0);
  const [first, second] = [extractDirection(sample), extractDirection(sample)];
  const title = (rank: number, squares: number): string =>
    `Principal component ${rank} (${Math.round((100 * squares) / total) || 0}%)`;
  return {
    titles: [title(1, first.squares), title(2, second.squares)],
    apply: (rows) =>
      Array.from({ length: rows.rows }, (_, i) => {
        const row = scaled(rows, i);
        addScaled(row, -1, mean);
        return [dot(row, first.direction), dot(row, second.direction)];
      }),
  };
}

/** One or two columns are drawn as they are. One is drawn against the row's number. */
function plain({ colNames }: Matrix, [a, b]: readonly number[]): Omit<Projection, "points"> {
  const title = (j: number): string => colNames?.[j] ?? `Column ${j}`;
  return {
    titles: [title(a), b === undefined ? "Row" : title(b)],
    apply: ({ rows, cols, data }) =>
      Array.from({ length: rows }, (_, i) => [data[i * cols + a], b === undefined ? i : data[i * cols + b]]),
  };
}

/** The rows of the data that a fit labels, if the data were given. */
export function rowsOf({ centroids, labels }: Fit, data: ClusterData): Matrix | undefined {
  if (!isObject(data)) throw mismatch("data", "the object that the model was called with", data);
  if (data.x === undefined) return undefined;
  const x = matrix({ missing: true }).check(data.x, "data.x");
  requireShape("data.x", x, centroids.rows, centroids.cols, "to match the fit");
  return matrix().check(selectRows(x, labelledRows(labels)), "data.x");
}

/** A view of the features that any of `fits` keeps. Without data it follows the centroids of the first fit. */
export function projectionOf(fits: readonly Fit[], x: Matrix | undefined): Projection {
  const { centroids, scales } = fits[0];
  const kept = [...new Set(fits.flatMap((fit) => Array.from(fit.features)))].sort((a, b) => a - b);
  const features = kept.length > 0 ? kept : Array.from({ length: centroids.cols }, (_, j) => j);
  const view = features.length > 2 ? principal(x ?? centroids, features, scales) : plain(centroids, features);
  return { ...view, points: x && view.apply(x) };
}
