// The test of one term, given the others. With w its residual on them and r the response's, the coefficient is wᵀr/wᵀw.
// Student's test of that is too generous in two ways, and each is corrected.
// - The errors may be larger where w is. So the variance is the larger of the usual one and the sandwich HC3 of
//   MacKinnon and White (1985).
// - A few large errors may meet a few large w. So the p-value is at least that of resampling r.
import { combine } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { scratchVector, Vector } from "../../memory/vector";
import { resampledTails } from "../saddlepoint";
import { studentTails } from "../tails";
import { Regression } from "./regression";

/** A row with a leverage this near 1 is fitted exactly, so its residual says nothing of its variance. */
const FITTED = 1e-8;
/** Within this many standard deviations no tail is reached, and the saddlepoint's formula tends to 0/0. */
const CENTRAL = 1.5;

function usualVariance(regression: Regression, slot: i32): f64 {
  return (regression.residualSquares() / regression.df) * regression.fit.inverse.get(slot, slot);
}

/** `own` is w. */
function robustVariance(regression: Regression, slot: i32, own: Vector): f64 {
  const noise = regression.residualSquares() / regression.df;
  const inverse = regression.fit.inverse.get(slot, slot);
  let total: f64 = 0;
  for (let i = 0; i < own.length; i++) {
    const free = 1 - regression.leverages[i];
    const deleted = regression.residuals[i] / free;
    total += own[i] * own[i] * (free > FITTED ? deleted * deleted : noise);
  }
  return max(total * inverse * inverse, usualVariance(regression, slot));
}

export function standardError(regression: Regression, slot: i32): f64 {
  return sqrt(robustVariance(regression, slot, regression.isolate(slot)));
}

function pValueOfSlot(regression: Regression, slot: i32): f64 {
  const coefficient = regression.fit.coefficients[slot];
  const own = regression.isolate(slot);
  const variance = robustVariance(regression, slot, own);
  const student = studentTails(coefficient / sqrt(variance), regression.df);
  const loss = regression.fit.loss(slot);
  const inflation = variance / usualVariance(regression, slot);
  const z = sqrt((loss * (regression.df + 1)) / ((regression.residualSquares() + loss) * inflation));
  if (z < CENTRAL) return student;
  const start = mark();
  const without = scratchVector(own.length);
  combine(without.data, 1, regression.residuals.data, coefficient, own.data, own.length);
  const resampled = resampledTails(z, own, without);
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
