import { dataOptions } from "../../models/pie/options.js";
import type { Model } from "../../playground/model.js";
import {
  always,
  diabetes,
  heatMap,
  network,
  omitBlanks,
  path,
  rolesOf,
  sparsity,
  standardize,
} from "../../playground/parts.js";
import { lambdaRange } from "../../playground/ranges.js";
import { summary } from "./summary.js";

export const playground: Model = {
  caption: "Interactions",
  question: "Which pairs of predictors act on the response together?",
  examples: [diabetes],
  roles: rolesOf(dataOptions, { y: { label: "Response", takes: "one" }, x: { label: "Predictors", takes: "rest" } }),
  discovery: summary,
  settings: [
    standardize,
    omitBlanks,
    {
      option: "mainEffects",
      label: "Main effects",
      choices: [
        ["lasso", "Removed by a lasso"],
        ["none", "Left in"],
      ],
      only: "penalty",
    },
  ],
  sliders: [sparsity],
  views: [heatMap, network, path, ...always],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.4) }),
};
