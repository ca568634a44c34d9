// From the data as given to the correlations that are tested.
import { InputError } from "../../../core/errors.js";
import type { Matrix } from "../../../core/matrix.js";
import { covarianceWasm } from "../../../generated/modules/covariance.js";
import type { Job } from "../../../run/job.js";
import { withArena } from "../../../wasm/arena.js";
import { requireMemory } from "../../../wasm/memory.js";
import { type Correlations, correlationsOf } from "../correlations.js";
import { indefiniteBecause, isIndefinite, looksLikeCovariance, MATRIX_AS_ROWS, pairwiseWarnings } from "../doubts.js";
import { MATRICES } from "../problem.js";
import { type Observations, usableRows } from "../rows.js";
import { givenData, makeSample } from "../sample.js";

export interface Prepared extends Correlations {
  /** The standardised data, with a row for each variable, unless a covariance matrix was given. */
  variables?: Matrix;
  /** The correlations to refit, where they are not those that are tested. */
  ranks?: Correlations;
}

/** A correlation's test has n − 2 degrees of freedom, and one of those may go to a third variable. */
const FEWEST_ROWS = 4;
/** Well above what a sample from an exponential distribution reaches, whose own is 9. A lognormal's is 114. */
const EXTREME_KURTOSIS = 40;

function fromCovariance(options: Observations): Prepared {
  const { s, size, scales } = makeSample({ ...options, standardize: true });
  if (!size || !scales)
    throw new InputError("Give the option sampleSize too: the tests need the rows behind the matrix.");
  return { r: s, counts: undefined, size, ranked: false, means: scales.map(() => 0), deviations: scales };
}

function fromRows(x: Matrix, ranked: boolean, job: Job): Prepared {
  if (x.rows >= FEWEST_ROWS && looksLikeCovariance(x)) throw new InputError(MATRIX_AS_ROWS);
  // Among strongly correlated variables, Spearman's partial correlations vary far more than Student's test allows.
  // Normal scores estimate the same ones, as precisely as Gaussian data would (Klaassen and Wellner 1997).
  const data = correlationsOf(x, ranked ? "normal scores" : "pearson");
  job.warn(...pairwiseWarnings(x, data));
  if (ranked) return { ...data, ranks: correlationsOf(x, "rank") };
  const kurtosis = withArena(covarianceWasm, (arena) => arena.wasm.largestKurtosis(arena.matrix(data.variables)));
  if (kurtosis > EXTREME_KURTOSIS) {
    job.warn(
      "A few extreme values dominate some columns, which can hide edges or make them. " +
        'Take logarithms, or set the option correlation to "rank".',
    );
  }
  return data;
}

export function prepare(given: Observations, job: Job): Prepared {
  const { options, warnings } = usableRows(given, "pairwise");
  const { x, correlation, sampleSize } = options;
  const { rows, cols: p } = givenData(options);
  const size = x ? rows : (sampleSize ?? Infinity);
  if (size < FEWEST_ROWS) throw new InputError(`The tests need at least ${FEWEST_ROWS} rows, but there are ${size}.`);
  if (p < 2) throw new InputError("A network needs at least 2 columns, but there is 1.");
  requireMemory((MATRICES.descent + 1) * p * p + p * rows, `A network of ${p} variables`);
  job.warn(...warnings);
  const data = x ? fromRows(x, correlation === "rank", job) : fromCovariance(options);
  const fitted = data.ranks ?? data;
  if ((!x || fitted.counts || fitted.ranked) && isIndefinite(fitted.r)) {
    const remedy = data.counts ? ' If enough rows are complete, compare with the option incomplete set to "omit".' : "";
    job.warn(
      `${indefiniteBecause(x && fitted)}. It was left as it is, because each test uses a few of its variables.${remedy}`,
    );
  }
  return data;
}
