import { dataOptions } from "../../models/precision/options.js";
import type { Model } from "../../playground/model.js";
import { alpha, always, heatMap, network, path, rolesOf, sparsity, standardize, wine } from "../../playground/parts.js";
import { lambdaRange, shareRange } from "../../playground/ranges.js";
import { summary } from "./summary.js";

export const playground: Model = {
  caption: "Dependence network",
  question: "Which variables depend on each other directly, given all the rest?",
  examples: [wine],
  roles: rolesOf(dataOptions, { x: { label: "Variables", takes: "rest" } }),
  discovery: summary,
  settings: [
    standardize,
    {
      option: "correlation",
      label: "Correlation",
      choices: [
        [undefined, "Pearson's"],
        ["rank", "Of ranks, for skew or outliers"],
      ],
    },
    {
      option: "incomplete",
      label: "Rows with blanks",
      choices: [
        ["pairwise", "Use what they have"],
        ["omit", "Leave them out"],
      ],
    },
  ],
  sliders: [sparsity, { ...alpha, searchedBy: ["tune"] }],
  views: [network, heatMap, path, ...always, { label: "Tuning map", verb: "tune", plot: "plotTuningMap" }],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.72), alpha: shareRange(1) }),
};
