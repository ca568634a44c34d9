// Counts and proportions that have no finite fit.
import { InputError } from "../../core/errors.js";
import { FAMILIES } from "./families.js";
import { type Problem, requireObserved } from "./problem.js";

/** For each site, whether its data have any value above the bottom of their range, and any below its top. */
function inwardSites({ y, weights, sites, siteOf, family }: Problem): [above: Int8Array, below: Int8Array] {
  const { lowest, highest } = FAMILIES[family ?? "gaussian"];
  const [above, below] = [new Int8Array(sites.length), new Int8Array(sites.length)];
  for (let row = 0; row < y.rows; row++) {
    if (weights[row] > 0 && y.data[row] > lowest) above[siteOf[row]] = 1;
    if (weights[row] > 0 && y.data[row] < highest) below[siteOf[row]] = 1;
  }
  return [above, below];
}

/**
 * Whether the likelihood rises for ever along some polynomial, which no penalty restrains. That polynomial is zero
 * where the data lie inside their range, at most zero where they lie at its bottom, and at least zero at its top.
 * So it needs a root at each site of the first kind, and one more wherever its sign would otherwise be wrong.
 */
export function hasNoMinimum(problem: Problem): boolean {
  const { sites, order } = problem;
  const [above, below] = inwardSites(problem);
  return [1, -1].some((first) => {
    let roots = 0;
    for (let site = 0; site < sites.length && roots <= order; site++) {
      if ((above[site] || below[site]) && above[site] - below[site] !== (roots % 2 ? -first : first)) roots++;
    }
    return roots <= order;
  });
}

/** Refuses data that have no fit. `where` says which rows were looked at. */
export function requireMinimum<P extends Problem>(problem: P, where = ""): P {
  if (!requireObserved(problem, where).family || !hasNoMinimum(problem)) return problem;
  const lacking = problem.family === "poisson" ? "counts above zero" : "alternations of successes and failures";
  const remedy = problem.order > 0 ? "Lower the option order, or give" : "Give";
  throw new InputError(
    `y has too few ${lacking}${where} for order ${problem.order}: the likelihood has no maximum at any penalty. ` +
      `${remedy} more data.`,
  );
}

/** With no penalty each site stands alone, and one at an end of the range has an infinite θ. */
export function requirePenalty(problem: Problem, lambdas: readonly number[]): void {
  if (!problem.family || !lambdas.includes(0)) return;
  const [above, below] = inwardSites(problem);
  const row = problem.siteOf.findIndex((site) => above[site] !== below[site]);
  if (row < 0) return;
  const fault = problem.family === "poisson" ? "no counts" : "only successes or only failures";
  throw new InputError(
    `lambda is 0, but y has ${fault} at row ${row}, where the fit is then infinite. Raise the option lambda.`,
  );
}
