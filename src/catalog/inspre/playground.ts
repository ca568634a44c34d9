import { cellOptions } from "../../models/inspre/options.js";
import type { Model, Setting } from "../../playground/model.js";
import { always, checkbox, example, heatMap, network, path, rolesOf, sparsity } from "../../playground/parts.js";
import { lambdaRange } from "../../playground/ranges.js";
import { summary } from "./summary.js";

const normalize: Setting = {
  option: "normalize",
  label: "The values are",
  choices: [
    ["none", "Normalised already"],
    ["counts", "Raw counts"],
  ],
  ofData: true,
};

export const playground: Model = {
  caption: "Causal network",
  question: "Which genes act directly on which, judging by what follows when each is knocked down?",
  examples: [
    example("knockdowns.csv", "A simulated screen of 560 cells, in which seven edges join eight genes."),
    example("screen.h5ad", "A simulated screen's raw counts, in batches."),
  ],
  roles: rolesOf(cellOptions, {
    targets: { label: "Each cell's target", takes: "one", guess: "targets", annotation: "targetColumn" },
    batches: {
      label: "Each cell's batch",
      takes: "optional",
      guess: /batch|gem.?group|^(lane|rep|replicate)$/i,
      annotation: "batchColumn",
    },
    sizes: { label: "Each cell's size", takes: "optional", guess: /^(size|(n_?)?umis?)$/i, annotation: "sizeColumn" },
    x: { label: "Genes", takes: "rest" },
  }),
  takes: "cells",
  discovery: summary,
  settings: [
    { ...normalize, choices: [[undefined, "Detect"], ...normalize.choices], only: "discover" },
    { ...normalize, only: "penalty", follows: true },
    checkbox("dag", "Assume that there are no cycles", false),
  ],
  sliders: [sparsity],
  views: [network, heatMap, path, ...always],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.6, 2) }),
};
