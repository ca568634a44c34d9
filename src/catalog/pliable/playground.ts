import { dataOptions } from "../../models/pliable/options.js";
import type { Model } from "../../playground/model.js";
import {
  alpha,
  always,
  example,
  heatMap,
  omitBlanks,
  path,
  rolesOf,
  sparsity,
  standardize,
} from "../../playground/parts.js";
import { lambdaRange, shareRange } from "../../playground/ranges.js";
import { summary } from "./summary.js";

export const playground: Model = {
  caption: "Modified effects",
  question: "Which predictors affect the responses, and what modifies their effects?",
  examples: [
    {
      ...example(
        "drugs.csv",
        "Simulated responses to four drugs. Mutation modifies gene1's effect, and age modifies gene3's.",
      ),
      columns: { y: ["drugA", "drugB", "drugC", "drugD"], z: ["age", "mutant"] },
    },
  ],
  roles: rolesOf(dataOptions, {
    y: { label: "Responses", takes: "many" },
    z: { label: "Modifiers", takes: "many" },
    x: { label: "Predictors", takes: "rest" },
  }),
  discovery: summary,
  settings: [standardize, omitBlanks],
  sliders: [sparsity, { ...alpha, label: "Weight on single interactions" }],
  views: [heatMap, path, ...always],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.45), alpha: shareRange(0.5) }),
};
