// Correlations of rows that may have blanks, and of their ranks.
import { InputError } from "../../core/errors.js";
import { label, type Matrix, withNames } from "../../core/matrix.js";
import { covarianceWasm } from "../../generated/modules/covariance.js";
import { hasBlanks } from "../../prepare/incomplete.js";
import { withArena } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { crossMoments } from "../../wasm/moments.js";
import type { Sample } from "./sample.js";

export interface Correlations {
  /** A constant variable has zeros throughout, and an unknown correlation is zero. */
  r: Matrix;
  /** With blanks, the rows behind each correlation; 0 where it is unknown. */
  counts: Matrix | undefined;
  /** The number of rows, or with blanks its mean over the pairs. */
  size: number;
  ranked: boolean;
  /** Of each variable's own rows. They are those of its ranks if `ranked`. */
  means: Float64Array;
  deviations: Float64Array;
}

function meanCount({ rows: p, data }: Matrix): number {
  const pairs = p === 1 ? data : data.filter((count, k) => count > 0 && k % (p + 1) !== 0);
  return Math.round(pairs.reduce((sum, count) => sum + count, 0) / pairs.length) || 1;
}

/** The correlations of x, and its standardised values with a row for each variable. */
export function correlationsOf(
  x: Matrix,
  kind: "pearson" | "rank" | "normal scores",
): Correlations & { variables: Matrix } {
  const ranked = kind === "rank";
  const { rows: n, cols: p, colNames } = x;
  requireMemory(p * (4 * n + 2 * p), `The correlations of ${n} rows and ${p} variables`);
  return withArena(covarianceWasm, (arena) => {
    const { wasm } = arena;
    const [variables, r] = [wasm.newMatrix(p, n), wasm.newMatrix(p, p)];
    const [means, spreads] = [wasm.newVector(p), wasm.newVector(p)];
    const shared = hasBlanks(x) ? wasm.newMatrix(p, p) : 0;
    arena.scoped(() => wasm.transpose(variables, arena.matrix(x)));
    if (kind !== "pearson") wasm.rankRows(variables);
    if (kind === "normal scores") wasm.scoreRanks(variables);
    wasm.standardizeRows(variables, means, spreads);
    const deviations = arena.readVector(spreads);
    const overflow = deviations.findIndex((deviation) => !Number.isFinite(deviation));
    if (overflow >= 0)
      throw new InputError(`The variance of x at column ${label(colNames, overflow)} overflows. Use smaller units.`);
    wasm.correlate(r, shared, variables, ranked);
    const counts = shared === 0 ? undefined : arena.readMatrix(shared);
    return {
      r: withNames(arena.readMatrix(r), colNames, colNames),
      counts,
      size: counts ? meanCount(counts) : n,
      ranked,
      means: arena.readVector(means),
      deviations,
      variables: arena.readMatrix(variables),
    };
  });
}

/** S for these correlations: R itself for ranks or with `standardize`, and otherwise in the data's units. */
export function sampleOfCorrelations(correlations: Correlations, standardize: boolean): Sample {
  const { r, counts, size, ranked, means, deviations } = correlations;
  const scales = deviations.map((deviation) => deviation || 1);
  const sample = { size, means, semidefinite: !counts && !ranked };
  if (ranked || standardize) return { s: r, ...sample, ...(!ranked && { scales }) };
  return withArena(covarianceWasm, (arena) => {
    const s = arena.matrix(r);
    arena.wasm.scaleBothSides(s, s, arena.vector(scales));
    return { s: withNames(arena.readMatrix(s), r.colNames, r.colNames), ...sample };
  });
}

/** Held-out rows' second moments about the training means, over the rows that each pair has, or else the training S. */
export function heldOutPairwise(x: Matrix, { s, means, scales }: Sample): Matrix {
  const { cols } = x;
  const centered = x.data.map((value, k) => (value - Number(means?.[k % cols])) / (scales?.[k % cols] ?? 1) || 0);
  const present = x.data.map((value) => Number(!Number.isNaN(value)));
  const [products, shares] = withArena(covarianceWasm, (arena) =>
    [centered, present].map((data) => {
      const rows = arena.matrix({ ...x, data });
      return crossMoments(arena, rows, rows).data;
    }),
  );
  return { rows: cols, cols, data: products.map((sum, k) => (shares[k] > 0 ? sum / shares[k] : s.data[k])) };
}
