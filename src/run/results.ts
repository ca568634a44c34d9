// The shapes that every model returns.

/**
 * How a fit ended.
 * - `"converged"`: the gap is within the tolerance.
 * - `"stopped"`: by an `admm.stop` rule or by `warmIterations`, short of the tolerance.
 * - `"iteration-limit"`: `maxIterations` came first, or a fit that is not convex was drifting.
 * - `"stalled"`: rounding prevents further progress.
 * - `"unbounded"`: the problem has no minimum.
 */
export type Status = "converged" | "stopped" | "iteration-limit" | "stalled" | "unbounded";

/** What every fit says of how it was found. */
export interface Outcome {
  status: Status;
  /** The model's objective at the coefficients returned. */
  objective: number;
  iterations: number;
  /** The solver that ran. */
  method: string;
  /** From `fit`, and only when there are any: doubts about the data or the options. */
  warnings?: string[];
}

/** What every convex fit says of how it was found. */
export interface Certified extends Outcome {
  /** A proven bound on `objective` minus the optimum; Infinity if no feasible dual point was found. */
  gap: number;
}

/** An ADMM run's step size and iterates, in the solver's own units. `start` resumes from them. */
export interface AdmmState {
  rho: number;
  /** The copy of the variables that the penalty acts on. */
  split: Float64Array;
  /** The multipliers, divided by `rho`. */
  dual: Float64Array;
}

/** One point of a convergence trace. */
export interface Iteration {
  iteration: number;
  objective: number;
  gap: number;
  /** From `inspre`, which is not convex and whose `gap` is therefore Infinity. */
  residual?: number;
}

export interface Progress {
  done: number;
  total: number;
}

export interface PathResult<Fit> {
  /** In the order of the grid as given. */
  fits: Fit[];
  warnings: string[];
}

/** A setting's penalties, and how it scored. */
export type GridRow<Setting> = Setting & {
  /** The mean over the folds. Lower is better. */
  score: number;
  /** The standard error of that mean; 0 for a criterion without folds. */
  se: number;
  foldScores: number[];
};

export interface TuneResult<Fit, Setting> {
  /** The refit on all the data, at the setting that `rule` chose. */
  fit: Fit;
  grid: GridRow<Setting>[];
  /** The index in `grid` of the lowest score. */
  best: number;
  /** The index in `grid` of the strongest penalty within one standard error of `best`, the other penalties held fixed. */
  oneSE: number;
  /** What `score` measures. */
  criterion: string;
  /** Which of `best` and `oneSE` was refitted. */
  rule: "min" | "1se";
  warnings: string[];
}
