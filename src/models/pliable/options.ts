import { choice, columns, either, flag, group, integer, list, number, text } from "../../core/rules.js";
import { type Checked, type Input, type Rule, required, withDefault } from "../../core/schema.js";
import { discoveryOptions } from "../../discover/options.js";
import { withCategories } from "../../prepare/categories.js";
import { incompleteOption } from "../../prepare/regressors.js";
import { chainOptions, foldOptions, solverOptions, spacingOptions, startingFit } from "../../run/options.js";
import type { Fit } from "./types.js";

export const nodeOptions = {
  /** Columns of `y`, by index or by name. */
  responses: required(list(either(integer(0), text()))),
  /** What `treePenalty` is multiplied by. */
  weight: withDefault(number({ min: 0 }), 1),
};

const someNodes = list(group(nodeOptions));
const nodes: Rule<ArrayLike<Input<typeof nodeOptions>>, Checked<typeof nodeOptions>[]> = {
  forms: someNodes.forms,
  check: (value, name) => (Array.isArray(value) && value.length === 0 ? [] : someNodes.check(value, name)),
};

export const DEFAULT_CUT = 0.7;
const cut = number({ min: 0 });

export const treeOptions = {
  /** The responses, with one row for each observation. */
  y: required(columns()),
  /** Keep the merges below this share of the largest height. */
  cut: withDefault(cut, DEFAULT_CUT),
};

export const predictOptions = {
  /** The predictors, with one row for each observation. */
  x: required(withCategories(columns())),
  /** The modifiers, which may change each predictor's effect. */
  z: required(withCategories(columns())),
};

export const dataOptions = {
  /** The predictors, with one row for each observation. Columns of words become dummies. */
  x: required(withCategories(columns({ missing: true }))),
  /** The modifiers, which may change each predictor's effect. Columns of words become dummies. */
  z: required(withCategories(columns({ missing: true }))),
  /** The responses. */
  y: required(columns({ missing: true })),
  ...incompleteOption,
  /** Groups of responses, each `{ responses, weight }`, nested or disjoint. By default they are learnt from y. */
  tree: nodes,
  /** Where the learnt tree is cut, as a share of its height; 0.7 by default. */
  cut,
  /** Fit on centred predictors and modifiers of unit variance. The coefficients are then on that scale. */
  standardize: withDefault(flag(), false),
};

const strength = number({ min: 0 });
const lambda = either(strength, list(strength));
const alpha = number({ min: 0, max: 1 });
export const DEFAULT_ALPHA = 0.5;

const sharingOptions = {
  /** The penalty on the tree's nodes. By default, (1 − alpha)/4 of the smallest lambda. */
  treePenalty: strength,
  /** A further penalty on each response's block. By default, (1 − alpha)/4 of the smallest lambda. */
  leafPenalty: strength,
};

export const fitOptions = {
  ...dataOptions,
  /** The strength of the penalty: one for all the responses, or one for each. */
  lambda: required(lambda),
  /** The share of the penalty that falls on single interactions. */
  alpha: withDefault(alpha, DEFAULT_ALPHA),
  ...sharingOptions,
  /** An earlier fit to start from. */
  start: startingFit<Fit>("beta"),
  ...solverOptions,
};

export const pathOptions = {
  ...dataOptions,
  /** The strengths to try, each a number or one for each response. By default, a log-spaced grid from an empty fit. */
  lambdas: list(lambda),
  /** One strength, or one for each response, held fixed. */
  lambda,
  /** The largest strength on the default grid. */
  lambdaMax: number({ above: 0 }),
  ...spacingOptions,
  /** The shares to try, each with every lambda. */
  alphas: list(alpha),
  /** The share of the penalty that falls on single interactions; 0.5 by default. */
  alpha,
  ...sharingOptions,
  /** A tree penalty for each lambda. */
  treePenalties: list(strength),
  /** A leaf penalty for each lambda. */
  leafPenalties: list(strength),
  ...solverOptions,
  ...chainOptions,
};

export const tuneOptions = {
  ...pathOptions,
  /** What to minimise: the cross-validated squared error. */
  criterion: withDefault(choice("mse"), "mse"),
  ...foldOptions,
};

export const discoverOptions = {
  ...dataOptions,
  /** Rows with a blank are left out, with a warning. */
  incomplete: withDefault(incompleteOption.incomplete, "omit"),
  /** Give the refit for predictors and modifiers of unit variance. The findings are the same either way. */
  standardize: dataOptions.standardize,
  ...discoveryOptions,
};

export type DiscoverOptions = Input<typeof discoverOptions>;
export type FitOptions = Input<typeof fitOptions>;
export type PathOptions = Input<typeof pathOptions>;
export type TuneOptions = Input<typeof tuneOptions>;
export type TreeOptions = Input<typeof treeOptions>;
export type PredictOptions = Input<typeof predictOptions>;
