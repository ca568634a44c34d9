import type { Model } from "../../playground/model.js";
import { always, heatMap, network, path, rest, sparsity } from "../../playground/parts.js";
import { lambdaRange } from "../../playground/ranges.js";

export const playground: Model = {
  caption: "Causal network",
  question: "Which genes act directly on which, judging by what follows when each is knocked down?",
  example: {
    file: "knockdowns.csv",
    about: "A simulated screen of 560 cells, in which seven edges join eight genes.",
  },
  roles: [rest("x", "Genes")],
  cells: true,
  settings: [
    {
      option: "dag",
      label: "Assume that there are no cycles",
      choices: [
        [false, ""],
        [true, ""],
      ],
    },
  ],
  sliders: [sparsity],
  views: [network, heatMap, path, ...always],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.6, 2) }),
};
