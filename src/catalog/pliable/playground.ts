import type { Model } from "../../playground/model.js";
import { alpha, always, heatMap, path, rest, sparsity, standardize } from "../../playground/parts.js";
import { lambdaRange, shareRange } from "../../playground/ranges.js";

export const playground: Model = {
  caption: "Modified effects",
  question: "Which predictors affect the responses, and what modifies their effects?",
  example: {
    file: "drugs.csv",
    about: "Simulated responses to four drugs. Mutation modifies gene1's effect, and age modifies gene3's.",
    columns: { y: ["drugA", "drugB", "drugC", "drugD"], z: ["age", "mutant"] },
  },
  roles: [
    { option: "y", label: "Responses", takes: "many" },
    { option: "z", label: "Modifiers", takes: "many" },
    rest("x", "Predictors"),
  ],
  settings: [standardize],
  sliders: [sparsity, { ...alpha, label: "Weight on single interactions" }],
  views: [heatMap, path, ...always],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.45), alpha: shareRange(0.5) }),
};
