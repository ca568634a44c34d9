// What the order of each column's values tells.
import { ascendingOrder, quantile, sorted } from "../../../linalg/sort";
import { mark, release } from "../../../memory/arena";
import { Matrix, newMatrix } from "../../../memory/matrix";
import { scratchVector, Vector } from "../../../memory/vector";

/** The share of a column at each end that a spread does not depend on. */
const TAIL = 0.025;

function columnOf(x: Matrix, f: i32): Vector {
  const values = scratchVector(x.rows);
  for (let i = 0; i < x.rows; i++) values[i] = x.get(i, f);
  return values;
}

/** The standard deviation of sorted values, once the `tail` at each end are moved in to the next. */
function winsorizedSpread(ascending: Vector, tail: i32): f64 {
  const n = ascending.length;
  const low = ascending[tail];
  let mean: f64 = 0;
  let squares: f64 = 0;
  for (let k = 0; k < n; k++) {
    const value = ascending[min(max(k, tail), n - 1 - tail)] - low;
    const deviation = value - mean;
    mean += deviation / (k + 1);
    squares += deviation * (value - mean);
  }
  return sqrt(squares / n);
}

/** The least gap between sorted values, if some are tied and some are not. Otherwise 0. */
function roundingStep(ascending: Vector): f64 {
  let step = Infinity;
  let tied = false;
  for (let k = 1; k < ascending.length; k++) {
    if (ascending[k] === ascending[k - 1]) tied = true;
    else step = min(step, ascending[k] - ascending[k - 1]);
  }
  return tied && step < Infinity ? step : 0;
}

/** Four rows: each column's median; its spread, which is 0 only for a constant; the step that it was rounded to; its range. */
export function describeColumns(x: Matrix): Matrix {
  const result = newMatrix(4, x.cols);
  for (let f = 0; f < x.cols; f++) {
    const start = mark();
    const values = sorted(columnOf(x, f));
    const spread = winsorizedSpread(values, i32(Math.round(TAIL * x.rows)));
    result.set(0, f, quantile(values, 0.5));
    result.set(1, f, spread > 0 ? spread : winsorizedSpread(values, 0));
    result.set(2, f, roundingStep(values));
    result.set(3, f, values[x.rows - 1] - values[0]);
    release(start);
  }
  return result;
}

/** Replaces each column by its ranks about their mean. Tied values share theirs. */
export function rankColumns(x: Matrix): void {
  for (let f = 0; f < x.cols; f++) {
    const start = mark();
    const values = columnOf(x, f);
    const order = ascendingOrder(values, x.rows);
    for (let first = 0, end = 1; first < x.rows; first = end++) {
      while (end < x.rows && values[order[end]] === values[order[first]]) end++;
      for (let k = first; k < end; k++) x.set(order[k], f, 0.5 * (first + end - x.rows));
    }
    release(start);
  }
}
