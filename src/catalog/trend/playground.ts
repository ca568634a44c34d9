import { dataOptions } from "../../models/trend/options.js";
import type { Model } from "../../playground/model.js";
import { always, example, order, positions, rolesOf, searched } from "../../playground/parts.js";
import { lambdaRange } from "../../playground/ranges.js";
import { summary } from "./summary.js";

export const playground: Model = {
  caption: "Changes in a series",
  question: "What is the trend beneath the noise, and where does it change?",
  examples: [example("nile.csv", "The Nile's yearly flow at Aswan, which drops after 1898. Cobb (1978).")],
  roles: rolesOf(dataOptions, {
    y: { label: "Values", takes: "one" },
    positions,
    exposure: { label: "Exposure", takes: "optional", guess: /exposure|population/i, when: ["family", "poisson"] },
    trials: { label: "Trials", takes: "optional", guess: /trials|total|^n$/i, when: ["family", "binomial"] },
  }),
  discovery: summary,
  settings: [
    {
      option: "family",
      label: "The values are",
      choices: [
        [undefined, "Measurements"],
        ["poisson", "Counts"],
        ["binomial", "Successes out of trials"],
      ],
    },
    {
      option: "order",
      label: "What changes",
      choices: [
        [undefined, "Whichever fits best"],
        [0, "The level"],
        [1, "The slope"],
        [2, "The curvature"],
      ],
      only: "discover",
    },
    {
      option: "outliers",
      label: "Outliers",
      choices: [
        [undefined, "Leave them out"],
        ["keep", "Keep them"],
      ],
      only: "discover",
    },
    { ...order, follows: true },
  ],
  sliders: [searched("lambda", "λ", "Smoothness")],
  views: [
    { label: "Trend", verb: "fit", plot: "plotTrend", overData: true },
    { label: "Path", verb: "path", plot: "plotTrend", overData: true },
    ...always,
  ],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.75) }),
};
