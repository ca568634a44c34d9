// A test of white noise that needs no fit. Fourth differences all but remove a smooth curve. Scaled to the variance
// of one observation, those of neighbouring sites and those of every second site then have the same mean square if the
// noise is white, and the latter have the larger one if neighbours are alike.
import { dot, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { scratchVector, Vector } from "../../../memory/vector";
import { Series } from "../family/series";

/** The sites on each side of a difference, at a lag of 1. */
const REACH = 2;
/**
 * AR(1) noise has a ratio of mean squares below 2, and a curve without noise 256. Above their geometric mean, it is
 * the curve that is being measured.
 */
const SMOOTH = 22;

function squaredDifference(series: Series, values: Vector, center: i32, lag: i32): f64 {
  const t = series.t;
  const first = center - REACH * lag;
  const last = center + REACH * lag;
  let difference: f64 = 0;
  let variance: f64 = 0;
  for (let j = first; j <= last; j += lag) {
    let product: f64 = 1;
    for (let l = first; l <= last; l += lag) if (l !== j) product *= t[j] - t[l];
    difference += (values[j] - values[center]) / product;
    variance += 1 / (product * product * series.weights[j]);
  }
  return (difference * difference) / variance;
}

/** By how many standard errors the mean square at a lag of 2 exceeds that at 1. `values` have variances 1/w, or a multiple. */
export function variogramRise(series: Series, values: Vector): f64 {
  const count = series.n - 4 * REACH;
  if (count <= 4 * REACH) return 0;
  const start = mark();
  const rises = scratchVector(count);
  let near: f64 = 0;
  for (let k = 0; k < count; k++) {
    const square = squaredDifference(series, values, k + 2 * REACH, 1);
    near += square;
    rises[k] = squaredDifference(series, values, k + 2 * REACH, 2) - square;
  }
  const rise = sum(rises.data, count);
  for (let k = 0; k < count; k++) rises[k] -= rise / f64(count);
  // Terms that share no site are independent. Bartlett's weights keep the variance positive.
  let variance = dot(rises.data, rises.data, count);
  for (let lag = 1; lag <= 4 * REACH; lag++) {
    variance += 2 * (1 - f64(lag) / f64(4 * REACH + 1)) * dot(rises.data, rises.at(lag), count - lag);
  }
  release(start);
  return variance > 0 && near + rise < SMOOTH * near ? rise / sqrt(variance) : 0;
}
