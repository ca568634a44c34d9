import { fitOptions } from "../../models/shrink/options.js";
import type { Model } from "../../playground/model.js";
import {
  alpha,
  always,
  diabetes,
  heatMap,
  omitBlanks,
  path,
  rolesOf,
  sparsity,
  standardize,
} from "../../playground/parts.js";
import { lambdaRange, shareRange } from "../../playground/ranges.js";

export const playground: Model = {
  caption: "Sparse regression",
  question: "Which predictors matter, when the precision matrix is shrunk for the sake of the regression?",
  examples: [diabetes],
  roles: rolesOf(fitOptions, { y: { label: "Responses", takes: "many" }, x: { label: "Predictors", takes: "rest" } }),
  settings: [
    standardize,
    omitBlanks,
    {
      option: "b",
      label: "Shrink",
      choices: [
        ["crossCovariance", "The coefficients"],
        ["crossCovarianceAndIdentity", "The coefficients and the precision"],
      ],
    },
  ],
  sliders: [sparsity, alpha],
  views: [{ ...heatMap, label: "Coefficients" }, path, ...always],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.45, 10), alpha: shareRange(1) }),
};
