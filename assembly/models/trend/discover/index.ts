// What src/models/trend/discover calls.
import { Indices, newVector, Vector } from "../../../memory/vector";
import { Distribution, newFamily } from "../family/families";
import { Series } from "../family/series";
import { Spline } from "../family/spline";
import { Sample } from "../sample";
import { Noise } from "./noise";
import { Roughness } from "./roughness";
import { Search } from "./search";
import { variogramRise } from "./variogram";

export { trendObserve, trendSample } from "../sample";

export function newSeries(sample: Sample, distribution: Distribution): Series {
  return Series.of(sample, newFamily(distribution));
}

export function selectSites(series: Series, sites: Indices): Series {
  return series.select(sites);
}

export function omitSites(series: Series, sites: Indices): void {
  for (let k = 0; k < sites.length; k++) series.weights[sites[k]] = 0;
}

export function newRoughness(series: Series): Roughness {
  return new Roughness(series);
}

export function departuresOf(roughness: Roughness): Vector {
  return roughness.departures;
}

export function flagOutliers(roughness: Roughness, median: f64): Indices {
  return roughness.outliers(median);
}

export function reviewOutliers(
  roughness: Roughness,
  median: f64,
  flags: Indices,
  theta: Vector,
  doubts: Vector,
  variance: f64,
): void {
  roughness.review(median, flags, theta, doubts, variance);
}

export function testWhiteness(series: Series, roughness: Roughness): f64 {
  return variogramRise(series, roughness.values);
}

export function newSearch(series: Series, roughness: Roughness, order: i32, margin: i32): Search {
  return new Search(series, roughness, order, margin);
}

export function roughSpread(roughness: Roughness, median: f64): f64 {
  return roughness.spread(median);
}

export function nominateKnots(search: Search, taken: Indices, width: i32, threshold: f64): void {
  search.nominate(taken, width, threshold);
}

/** Returns the best knot, whose gain `lastGain` then gives. */
export function weighStretch(search: Search, low: i32, high: i32, rho: f64): i32 {
  search.weigh(low, high, rho);
  return search.knot;
}

export function lastGain(search: Search): f64 {
  return search.gain;
}

export function testStretch(
  search: Search,
  low: i32,
  high: i32,
  variance: f64,
  rho: f64,
  df: f64,
  skewness: f64,
): Vector {
  return search.test(low, high, variance, rho, df, skewness);
}

/** The criterion, the variance, the autocorrelation, the degrees of freedom, and if `checked` the whiteness and skewness. */
export function measureNoise(series: Series, roughness: Roughness, order: i32, knots: Indices, checked: bool): Vector {
  const noise = new Noise(series, order, knots, roughness.leastVarianceAt(order));
  const result = newVector(6);
  result[0] = noise.criterion;
  result[1] = noise.variance;
  result[2] = noise.autocorrelation;
  result[3] = noise.df;
  result[4] = checked ? noise.whiteness() : 1;
  result[5] = checked ? noise.skewness : 0;
  return result;
}

export function fitSpline(series: Series, order: i32, low: i32, high: i32, knots: Indices): Spline {
  return new Spline(series, order, low, high, knots).fit();
}

export function splineValues(spline: Spline): Vector {
  return spline.theta;
}

export function splineJumps(spline: Spline): Vector {
  return spline.jumps;
}

export function splineJumpVariance(spline: Spline, knot: i32, rows: i32): f64 {
  return spline.jumpVariance(knot, rows);
}

/** The gap, its floor, and the steps taken. */
export function splineOutcome(spline: Spline): Vector {
  const result = newVector(3);
  result[0] = spline.gap();
  result[1] = spline.floor();
  result[2] = spline.steps;
  return result;
}

/** The caller's units of y and weights, what was taken from y, and the unit of the positions. */
export function sampleUnits(sample: Sample): Vector {
  const result = newVector(4);
  result[0] = sample.yUnit;
  result[1] = sample.weightUnit;
  result[2] = sample.center;
  result[3] = sample.positionUnit;
  return result;
}
