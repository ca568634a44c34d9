import { isArrayLike, isObject, type Sequence } from "../../core/convert.js";
import { mismatch } from "../../core/errors.js";
import { choice, flag, integer, labels, list, matrix, number, satisfying, text, vector } from "../../core/rules.js";
import { type Input, type Rule, required, type WithOneOf, withDefault } from "../../core/schema.js";
import { discoveryOptions } from "../../discover/options.js";
import {
  chainOptions,
  foldOptions,
  jobOptions,
  solverOptions,
  spacingOptions,
  startingFit,
} from "../../run/options.js";
import type { CellCounts, CellSource, Fit } from "./types.js";

const cellChoice = satisfying<number | boolean>(
  "a row number, or true or false",
  (value) => typeof value === "boolean" || (Number.isInteger(value) && Number(value) >= 0),
  "number",
);

const guideMap: Rule<Readonly<Record<string, string>> | ReadonlyMap<string, string>, Map<string, string>> = {
  forms: ["json"],
  check(value, name) {
    if (!isObject(value) || isArrayLike(value)) throw mismatch(name, "an object from guide to gene", value);
    const pairs = value instanceof Map ? [...value] : Object.entries(value);
    return new Map(pairs.map(([guide, gene]) => [String(guide), text().check(gene, `${name}.${guide}`)]));
  },
};

type Batch = string | number | null | undefined;

const batchLabel = satisfying<Batch>("a string, a number or null", (value) =>
  ["string", "number"].includes(typeof (value ?? "")),
);

const batchLabels: Rule<Sequence<Batch>, (string | null)[]> = {
  forms: ["labels"],
  check: (value, name) =>
    list(batchLabel)
      .check(value, name)
      .map((each) => (Number.isNaN(each) ? null : String(each ?? "") || null)),
};

export const cellOptions = {
  /** Expression, with a row for each cell and a named column for each gene. */
  x: matrix({ missing: true, infinite: true }),
  /** Each cell's target gene, or its guide. A cell with null is skipped. */
  targets: labels(),
  /** An h5ad file from `openH5ad`, in place of `x`. */
  source: satisfying<CellSource>(
    "what openH5ad resolves to",
    (value) => isObject(value) && typeof value.blocks === "function" && typeof value.labels === "function",
  ),
  /** The column of the file's obs that holds each cell's target gene, or its guide. */
  targetColumn: text(),
  /** The label of the control cells; "control" by default. */
  control: text(),
  /** The gene that each guide targets. The cells of any other guide are left out. */
  guides: guideMap,
  /** The genes to use. By default, all that were both targeted and measured. */
  genes: list(text()),
  /** The cells to use: their row numbers, or true or false for each. */
  cells: list(cellChoice),
  /** "counts" for raw counts, whose effects are then in logs, relative to each cell's size; "none" by default. */
  normalize: choice("none", "counts"),
  /** Each cell's size, for counts. By default, its total over all the genes. */
  sizes: vector({ min: 0, missing: true }),
  /** The column that holds each cell's size: of an h5ad file's obs, or on the command line of a table. */
  sizeColumn: text(),
  /** Each cell's batch. A cell is compared with the controls of its own. */
  batches: batchLabels,
  /** The column that holds each cell's batch: of an h5ad file's obs, or on the command line of a table. */
  batchColumn: text(),
};

const filterOption = {
  /** Treat wild effects as missing, and drop genes that are mostly missing. By default, only for cells. */
  filter: flag(),
};

const { signal, onProgress } = jobOptions;

export const guideOptions = { ...cellOptions, signal, onProgress };
export const effectsOptions = { ...guideOptions, ...filterOption };

const standardErrors = matrix({ min: 0, missing: true, infinite: true });

export const weightsOptions = {
  /** The standard errors of the effects, which give the weights 1/SE². */
  standardErrors: required(standardErrors),
  /** Cap the weights from standard errors at this multiple of their median. */
  maxMedianRatio: number({ above: 0, infinite: true }),
};

const strings = satisfying<readonly string[]>(
  "an array of strings",
  (value) => Array.isArray(value) && value.every((each) => typeof each === "string"),
);

export const dataOptions = {
  /** The total effect of each gene (row) on each gene (column). A missing entry has weight zero. */
  effects: matrix({ missing: true }),
  /** The weight of each effect, used as given. */
  weights: matrix({ min: 0, missing: true }),
  ...weightsOptions,
  /** The standard errors of the effects, which give the weights 1/SE². */
  standardErrors,
  /** Weight the effects. If false, all that are present count alike. */
  weighted: withDefault(flag(), true),
  ...filterOption,
  /** Hold V's diagonal at 1 and drive U's to 1, as they are in a network without cycles. */
  dag: withDefault(flag(), false),
  /** Require V to be symmetric. */
  symmetric: withDefault(flag(), false),
  /** From `inspre.effects`: passed on to the fits. */
  dropped: strings,
  /** From `inspre.effects`: passed on to the result. */
  warnings: strings,
  /** From `inspre.effects`: only `discover` uses it, to allow for the controls' noise. */
  counts: satisfying<CellCounts>("an object", isObject),
};

export const methodOptions = {
  ...solverOptions,
  /** The largest residual that counts as converged. */
  tolerance: withDefault(number({ min: 0 }), 1e-4),
  /** The most iterations for one fit. Unless it is given, a large fit that is drifting ends sooner. */
  maxIterations: withDefault(integer(1), 20_000),
  /** The product that ADMM holds to the identity; "UV" by default. Giving it selects ADMM. */
  constraint: choice("UV", "VU"),
  /** The steps that ADMM spends on each update of U and of V; 10 by default. Giving it selects ADMM. */
  innerIterations: integer(1, 10_000),
};

const strength = number({ min: 0 });

const determinantOptions = {
  /** The strength of the determinant penalty; 0 by default. */
  gamma: strength,
  /** Sets gamma to this share of the objective at gamma = 0, divided by the number of genes. */
  gammaRatio: strength,
};

export const fitOptions = {
  ...dataOptions,
  /** The total effect of each gene (row) on each gene (column). A missing entry has weight zero. */
  effects: required(dataOptions.effects),
  /** The strength of the penalty on edges. */
  lambda: required(strength),
  ...determinantOptions,
  /** An earlier fit to start from. */
  start: startingFit<Fit>("v"),
  ...methodOptions,
};

export const gridOptions = {
  /** The strengths to try. By default, a log-spaced grid down from the largest effect. */
  lambdas: list(strength),
  /** One strength, held fixed. */
  lambda: strength,
  /** The largest strength on the default grid. */
  lambdaMax: number({ above: 0 }),
  ...spacingOptions,
  /** The determinant penalties to try, each with every lambda. */
  gammas: list(strength),
  ...determinantOptions,
};

export const pathOptions = { ...cellOptions, ...dataOptions, ...gridOptions, ...methodOptions, ...chainOptions };

export const tuneOptions = {
  ...pathOptions,
  /** The held-out error to minimise. The default is "network" for cells; a matrix allows only "effects". */
  criterion: choice("network", "inverse", "effects"),
  /** The size that an entry of V must pass to count as an edge, for stability. */
  minNonzero: withDefault(number({ min: 0 }), 0.01),
  ...foldOptions,
};

export const discoverOptions = {
  ...cellOptions,
  /** "counts" for raw counts, or "none" for values to use as they are. By default, "counts" for non-negative integers. */
  normalize: cellOptions.normalize,
  /** In place of cells, the total effect of each gene (row) on each gene (column). */
  effects: dataOptions.effects,
  /** The standard errors of the effects. */
  standardErrors,
  /** From `inspre.effects`: passed on to the fit. */
  dropped: dataOptions.dropped,
  /** From `inspre.effects`: passed on to the result. */
  warnings: dataOptions.warnings,
  /** From `inspre.effects`: the numbers of cells, to allow for the controls' noise. */
  counts: dataOptions.counts,
  ...discoveryOptions,
};

export type DiscoverOptions = WithOneOf<Input<typeof discoverOptions>, "x" | "source" | "effects">;
export type FitOptions = Input<typeof fitOptions>;
export type PathOptions = WithOneOf<Input<typeof pathOptions>, "x" | "source" | "effects">;
export type TuneOptions = WithOneOf<Input<typeof tuneOptions>, "x" | "source" | "effects">;
export type EffectsOptions = Input<typeof effectsOptions>;
export type GuideOptions = WithOneOf<Input<typeof guideOptions>, "x" | "source">;
export type WeightsOptions = Input<typeof weightsOptions>;
