// The options that all models share.
import { isObject } from "../core/convert.js";
import { InputError } from "../core/errors.js";
import { logSpaced } from "../core/grid.js";
import { callback, choice, either, flag, group, integer, number, satisfying, vector } from "../core/rules.js";
import { type Checked, type Rule, withDefault } from "../core/schema.js";
import type { AdmmState, Iteration, Progress } from "./results.js";

export const admmOptions = {
  /** The first step size. By default the model chooses it. */
  rho: number({ above: 0 }),
  /** Adapt rho when one relative residual is this many times the other. */
  mu: withDefault(number({ min: 1 }), 3),
  /** The factor by which rho grows. */
  tauIncrease: withDefault(number({ min: 1 }), 2),
  /** The factor by which rho shrinks. */
  tauDecrease: withDefault(number({ min: 1 }), 2),
  /** The iterations between changes of rho. */
  adaptEvery: withDefault(integer(1), 5),
  /** The last iteration at which rho may change; 0 holds it fixed. */
  adaptUntil: withDefault(integer(0), 2000),
  /** Over-relaxation; 1 is plain ADMM. */
  relaxation: withDefault(number({ above: 0, below: 2 }), 1.6),
  /** Stop on the duality gap, on Boyd's residuals, or on the objective's relative change. */
  stop: withDefault(choice("gap", "residuals", "objective"), "gap"),
  /** The absolute tolerance of the residuals. */
  absoluteTolerance: withDefault(number({ min: 0 }), 1e-4),
  /** The relative tolerance of the residuals, or of the objective's change. */
  relativeTolerance: withDefault(number({ min: 0 }), 1e-4),
};

export type AdmmSettings = Checked<typeof admmOptions>;

export const solverOptions = {
  /** The solver: the fastest for the problem, or ADMM. */
  method: choice("auto", "admm"),
  /** The largest gap that counts as converged, relative to the objective's scale. */
  tolerance: withDefault(number({ min: 0 }), 1e-6),
  /** The most iterations for one fit. */
  maxIterations: withDefault(integer(1), 100_000),
  /** Called after every iteration, which then pays for a gap. It keeps `path` and `tune` on the calling thread. */
  onIteration: callback<Iteration>(),
  /** Settings for ADMM. Giving any selects that solver. */
  admm: group(admmOptions),
};

export const jobOptions = {
  /** Rejects the call with the signal's reason. */
  signal: satisfying<AbortSignal>(
    "an AbortSignal",
    (value) => isObject(value) && typeof value.throwIfAborted === "function",
  ),
  /** Called as the work advances. */
  onProgress: callback<Progress>(),
  /** The worker threads to use: "auto" starts them only for a long job, and 0 stays on the calling thread. Calls in flight share them. */
  workers: withDefault(either(integer(0, 256), choice("auto")), "auto"),
  /** Where `sparsefit/worker` is served, for a page whose content security policy forbids `blob:` workers. */
  workerUrl: satisfying<string | URL>("a string or URL", (value) => typeof value === "string" || value instanceof URL),
};

export const chainOptions = {
  ...jobOptions,
  /** Start each fit from its neighbour on the grid. */
  warmStart: withDefault(flag(), true),
  /** The most iterations for each warm-started fit; 1 gives the one-step estimator. */
  warmIterations: integer(1),
};

export const seedOption = {
  /** Fixes the random choices. */
  seed: withDefault(integer(0), 1),
};

export const foldOptions = {
  /** The number of folds, or a fold number for each row. */
  folds: withDefault(either(integer(2), vector({ integer: true })), 5),
  /** Choose the lowest score, or the strongest penalty within one standard error of it. */
  rule: withDefault(choice("min", "1se"), "min"),
  ...seedOption,
};

export const spacingOptions = {
  /** The number of penalties on the default grid. */
  count: integer(1, 100_000),
  /** The smallest penalty on the default grid, as a share of the largest. */
  minRatio: number({ above: 0, max: 1 }),
};

/** The rule for an earlier fit that has the field `coefficients`. The model checks its size. */
export function earlierFit<Fit>(coefficients: keyof Fit & string): Rule<Fit, Fit> {
  const hasField = (value: unknown): boolean => isObject(value) && isObject(value[coefficients]);
  return satisfying(`an earlier fit, with its ${coefficients}`, hasField, "fit");
}

/** The rule for `start`: an earlier fit, whose ADMM state is sound if it has one. */
export function startingFit<Fit extends { state?: object }>(coefficients: keyof Fit & string): Rule<Fit, Fit> {
  const rule = earlierFit<Fit>(coefficients);
  return {
    forms: rule.forms,
    check(value, name) {
      const fit = rule.check(value, name);
      if (fit.state === undefined) return fit;
      const { rho, split, dual } = (fit.state ?? {}) as Partial<AdmmState>;
      number({ above: 0 }).check(rho, `${name}.state.rho`);
      vector().check(split, `${name}.state.split`);
      vector().check(dual, `${name}.state.dual`);
      return fit;
    },
  };
}

interface Spacing {
  count: number | undefined;
  minRatio: number | undefined;
}

/**
 * The values of one penalty: its plural if given, else its singular, else undefined, which leaves
 * them to `defaultValues`. `spacing` names the options that only a default grid would use.
 */
export function givenValues<O extends object, One extends keyof O & string, Many extends keyof O & string>(
  options: O,
  singular: One,
  plural: Many,
  spacing: readonly (keyof O & string)[] = [],
): NonNullable<O[Many]> | NonNullable<O[One]>[] | undefined {
  const [first, second] = [plural, singular, ...spacing].filter((key) => options[key] !== undefined);
  if (second && (first === plural || first === singular)) throw new InputError(`Give ${first} or ${second}, not both.`);
  const one = options[singular];
  return options[plural] ?? (one === undefined || one === null ? undefined : [one]);
}

/** A descending log-spaced grid from `max`, with the model's defaults for what the caller left out. */
export function defaultValues(options: Spacing, max: number, count: number, minRatio: number): number[] {
  // Data with nothing to penalise has no largest penalty, and any grid gives the same fits.
  return logSpaced(max > 0 ? max : 1, options.minRatio ?? minRatio, options.count ?? count);
}
