import type { Model } from "../../playground/model.js";
import { alpha, always, heatMap, network, path, rest, sparsity, standardize } from "../../playground/parts.js";
import { lambdaRange, shareRange } from "../../playground/ranges.js";

export const playground: Model = {
  caption: "Dependence network",
  question: "Which variables depend on each other directly, given all the rest?",
  example: {
    file: "wine.csv",
    about: "The chemistry of 178 Italian wines. Aeberhard and Forina, UCI Machine Learning Repository, CC BY 4.0.",
  },
  roles: [rest("x", "Variables")],
  settings: [standardize],
  sliders: [sparsity, { ...alpha, searchedBy: ["tune"] }],
  views: [network, heatMap, path, ...always, { label: "Tuning map", verb: "tune", plot: "plotTuningMap" }],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.72), alpha: shareRange(1) }),
};
