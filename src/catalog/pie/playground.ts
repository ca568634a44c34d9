import type { Model } from "../../playground/model.js";
import { always, diabetes, heatMap, network, path, rest, sparsity, standardize } from "../../playground/parts.js";
import { lambdaRange } from "../../playground/ranges.js";

export const playground: Model = {
  caption: "Interactions",
  question: "Which pairs of predictors act on the response together?",
  example: diabetes,
  roles: [{ option: "y", label: "Response", takes: "one" }, rest("x", "Predictors")],
  settings: [
    standardize,
    {
      option: "mainEffects",
      label: "Main effects",
      choices: [
        ["lasso", "Removed by a lasso"],
        ["none", "Left in"],
      ],
    },
  ],
  sliders: [sparsity],
  views: [heatMap, network, path, ...always],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.4) }),
};
