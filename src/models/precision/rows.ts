// The options `incomplete` and `correlation`.
import { InputError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import type { Checked } from "../../core/schema.js";
import { CompleteRows, hasBlanks, refuseBlanks } from "../../prepare/incomplete.js";
import { unused } from "../../run/unused.js";
import type { observationOptions } from "./options.js";
import { givenData } from "./sample.js";

export type Observations = Checked<typeof observationOptions>;

/** The options with the rows to use, which have blanks only if they are to be taken pairwise. */
export function usableRows<Options extends Observations & { folds?: number | Float64Array }>(
  options: Options,
  fallback?: "pairwise",
): { options: Options; warnings: string[] } {
  const { x, folds, correlation, incomplete = fallback } = options;
  givenData(options);
  if (!x) {
    if (correlation === "rank") throw new InputError("Rank correlations need the rows of x, and not covariance.");
    return { options, warnings: unused(options, "on a covariance matrix", "incomplete") };
  }
  if (!incomplete)
    refuseBlanks({ x }, '"pairwise" to use the rows that each pair has, or to "omit" to leave out such rows');
  if (incomplete !== "omit") return { options, warnings: [] };
  const complete = new CompleteRows({ x });
  return {
    options: { ...options, x: complete.matrix(x), ...(folds && { folds: complete.folds(folds) }) },
    warnings: complete.warnings,
  };
}

/** Whether S is the ordinary covariance of these rows. */
export function isPlain(x: Matrix, { correlation }: Observations): boolean {
  return correlation === "pearson" && !hasBlanks(x);
}
