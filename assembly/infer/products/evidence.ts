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
import { normalSquare, Regression } from "./regression";

/** A row with a leverage this near 1 is fitted exactly, so its residual says nothing of its variance. */
const FITTED = 1e-8;
/** Within this many standard deviations no tail is reached, and the saddlepoint's formula tends to 0/0. */
const CENTRAL = 1.5;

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
  const pValue = held ? pValueOfSlot(regression, terms.find(a, b)) : NaN;
  regression.truncate(count);
  return pValue;
}
