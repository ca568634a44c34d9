import type { Matrix } from "../../core/matrix.js";
import type { Discovery as DiscoveryOf, Evidence } from "../../discover/types.js";
import type { AdmmState, GridRow, Outcome, TuneResult } from "../../run/results.js";

export interface Setting {
  lambda: number;
  gamma?: number;
  gammaRatio?: number;
}

export interface Fit extends Setting, Outcome {
  /** V: the sparse inverse of `u`, with exact zeros. */
  v: Matrix;
  /** U: the fitted total effects. */
  u: Matrix;
  /** G: entry (i, j) is the direct effect of gene i on gene j, −Vᵢⱼ/Vⱼⱼ. The diagonal is zero. */
  network: Matrix;
  /** The γ that was applied, also when it came from `gammaRatio`. */
  gamma: number;
  /** The largest violation of stationarity, relative to λ or to a thousandth of max |W∘R| if that is larger. */
  residual: number;
  /** The genes that `filter` removed. */
  dropped: string[];
  /** Present in an ADMM fit. */
  state?: AdmmState;
}

export interface Tuned extends TuneResult<Fit, Setting> {
  /** `instability` is the mean of 2ξ(1 − ξ) over all possible edges. */
  grid: GridRow<Setting & { instability: number }>[];
  /** ξ at the setting that was refitted: each edge's share of the folds in which |V| passes `minNonzero`. */
  stability: Matrix;
}

/** How the values are read: as they are, or as raw counts. */
export type Normalize = "none" | "counts";

/** How the cells were used. The first four add up to the number of cells. */
export interface CellCounts {
  controls: number;
  targeted: number;
  /** Cells with no label, or no batch. */
  unlabelled: number;
  /** Cells outside `cells`, without a size or a batch's controls, or whose label leads to no one gene. */
  excluded: number;
  /** Those of `excluded` that have two targets, if there are any. */
  doubles?: number;
}

/** What `effects` returns. It can be spread into the options of `fit`, `path` or `tune`. */
export interface Effects {
  /** R: entry (i, j) is the total effect of gene i on gene j. NaN where it is missing. */
  effects: Matrix;
  standardErrors: Matrix;
  /** The genes that `filter` removed. */
  dropped: string[];
  counts: CellCounts;
  warnings: string[];
}

/** How far a guide moves its own target. */
export interface GuideEffect {
  guide: string;
  gene: string;
  /** The gene's mean in the guide's cells, less its mean in the controls; for counts, the log of their ratio. */
  shift: number;
  /** From the two groups' own variances. NaN if either has a single cell. */
  standardError: number;
  cells: number;
}

/** What `guideEffects` returns. It has `warnings` only when there are some. */
export type GuideEffects = GuideEffect[] & { warnings?: string[] };

/** A direct effect of one gene on another. */
export interface Edge {
  i: number;
  j: number;
  /** The name of gene `i`, or its index as text. */
  from: string;
  /** The name of gene `j`, or its index as text. */
  to: string;
  /** The entry Gᵢⱼ. */
  value: number;
}

/** An edge that passed its test. `estimate` is the direct effect. */
export interface Finding extends Omit<Edge, "value">, Evidence {}

export interface Discovery extends DiscoveryOf<Finding, Fit> {
  /** From cells: how their values were read, and how they were used. */
  normalize?: Normalize;
  counts?: CellCounts;
}

/** Cells that are read a block at a time. `openH5ad` returns one. */
export interface CellSource {
  /** The number of cells. */
  readonly rows: number;
  /** The name of each measured gene. */
  readonly colNames: readonly string[];
  /** A column of the cells' annotations, as text, with null where a cell has none. */
  labels(column: string): (string | null)[];
  /** The columns of the genes' annotations, and one of them as text. They are searched if no target is in `colNames`. */
  readonly varColumns?: readonly string[];
  varLabels?(column: string): (string | null)[];
  /** How the values are stored. For "csc", many columns are best read a few at a time. */
  readonly layout?: "dense" | "csr" | "csc";
  /**
   * All the cells in order, as dense blocks of the chosen columns (all by default). A block may have
   * no rows, so that a long read can pause, and lasts only until the next is asked for.
   */
  blocks(columns?: readonly number[]): Iterable<Matrix>;
}
