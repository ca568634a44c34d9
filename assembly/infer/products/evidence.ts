// The test of one term, given the others. With w its residual on them and r the response's, the coefficient is wᵀr/wᵀw.
// Student's test of that is too generous in two ways, and each is corrected.
// - The errors may be larger where w is. So the variance is the larger of the usual one and the sandwich HC3 of
//   MacKinnon and White (1985).
// - A few large errors may meet a few large w. So the p-value is at least that of resampling the errors.
import { dot, hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { scratchVector, Vector } from "../../memory/vector";
import { resampledTails } from "../saddlepoint";
import { studentTails } from "../tails";
import { LOWER_HINGE, MIDDLE_HINGE, UPPER_HINGE } from "./dictionary";
import { normalSquare, Regression } from "./regression";

/** A row with a leverage this near 1 is fitted exactly, so its residual says nothing of its variance. */
const FITTED = 1e-8;
/** Within this many standard deviations no tail is reached, and the saddlepoint's formula tends to 0/0. */
const CENTRAL = 1.5;
/** Curves may use a tenth of a test's degrees of freedom: about one term for each ten rows, the usual rule. */
const ROWS_PER_CURVE = 10;
/** A curve that keeps less of its square than this adds nothing but rounding. */
const NEW_CURVE = 1e-5;

/** Each row's error when it is predicted from the others. A term cannot hide an outlier from that by fitting it. */
function deletedResiduals(regression: Regression): Vector {
  const deleted = scratchVector(regression.residuals.length);
  const noise = sqrt(regression.residualSquares() / regression.df);
  for (let i = 0; i < deleted.length; i++) {
    const free = 1 - regression.leverages[i];
    deleted[i] = free > FITTED ? regression.residuals[i] / free : noise;
  }
  return deleted;
}

export function standardError(regression: Regression, slot: i32): f64 {
  const inverse = regression.fit.inverse.get(slot, slot);
  const start = mark();
  const terms = deletedResiduals(regression);
  hadamard(terms.data, inverse, terms.data, regression.isolate(slot).data, terms.length);
  const sandwich = dot(terms.data, terms.data, terms.length);
  release(start);
  return sqrt(max(sandwich, (regression.residualSquares() / regression.df) * inverse));
}

function pValueOfSlot(regression: Regression, slot: i32): f64 {
  const df = regression.df;
  const t = regression.fit.coefficients[slot] / standardError(regression, slot);
  const student = studentTails(t, df);
  const z = sqrt(normalSquare(1 + (t * t) / df, df));
  if (z < CENTRAL || regression.isExact()) return student;
  const start = mark();
  const resampled = resampledTails(z, regression.isolate(slot), deletedResiduals(regression));
  release(start);
  return max(student, resampled);
}

/** Lets a variable's own effect bend, with as much freedom as `count` terms give. */
function addCurves(regression: Regression, a: i32, count: f64): void {
  if (!regression.dictionary.admits(a, a)) return;
  if (count >= 1) regression.add(a, a, -1, NEW_CURVE);
  if (count >= 2) regression.add(a, MIDDLE_HINGE, -1, NEW_CURVE);
  if (count < 4) return;
  regression.add(a, LOWER_HINGE, -1, NEW_CURVE);
  regression.add(a, UPPER_HINGE, -1, NEW_CURVE);
}

/**
 * The product of correlated variables can stand in for the curvature of either (Ganzach 1997). So where a curve in
 * each fits better than the product in `slot` does, they are added, and it is tested given them.
 */
function allowForCurves(regression: Regression, slot: i32): void {
  const count = regression.count;
  const withProduct = regression.residualSquares();
  const curves = regression.df / (2 * ROWS_PER_CURVE);
  addCurves(regression, regression.terms.firsts[slot], curves);
  addCurves(regression, regression.terms.seconds[slot], curves);
  const withCurves = regression.residualSquares() + regression.fit.loss(slot);
  if (withCurves > withProduct) regression.truncate(count);
}

/**
 * The p-value of a term, held or not, or NaN if it is collinear with the rest. A product is tested given its two main
 * effects: it would otherwise stand in for them, as the square of a skewed variable can.
 */
export function pValueOf(regression: Regression, a: i32, b: i32): f64 {
  const terms = regression.terms;
  const count = terms.count;
  if (b > 0 && terms.find(a, 0) < 0) regression.add(a, 0);
  if (b > 0 && terms.find(b, 0) < 0) regression.add(b, 0);
  const held = terms.find(a, b) >= 0 || regression.add(a, b);
  if (held && b > 0 && b !== a) allowForCurves(regression, terms.find(a, b));
  const pValue = held ? pValueOfSlot(regression, terms.find(a, b)) : NaN;
  regression.truncate(count);
  return pValue;
}
