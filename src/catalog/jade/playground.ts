import type { Model } from "../../playground/model.js";
import { always, order, positions, rest, searched } from "../../playground/parts.js";
import { gridEnds, logRange, penaltyOf } from "../../playground/ranges.js";

export const playground: Model = {
  caption: "Where curves differ",
  question: "Where along a sequence do the groups' curves differ?",
  example: {
    file: "sites.tsv",
    about: "Simulated methylation of two groups, which differ between positions 13,000 and 15,000.",
  },
  roles: [positions, rest("y", "Groups")],
  settings: [order],
  sliders: [
    searched("gamma", "γ", "Fusion of groups"),
    { option: "lambda", symbol: "λ", label: "Smoothness", searchedBy: [] },
  ],
  views: [
    { label: "Curves", verb: "fit", plot: "plotJade", overData: true },
    { label: "Separation", verb: "path", plot: "plotSeparation" },
    ...always,
  ],
  async ranges(options, call) {
    const lambda = penaltyOf((await call("fit", { ...options, gamma: 0 })).fits[0], "lambda") || 1;
    const [, fused] = await gridEnds(call, "gamma", { ...options, lambda });
    return { gamma: logRange((fused || 1) / 200, fused || 1, 0.72), lambda: logRange(lambda / 300, lambda * 300, 0.5) };
  },
};
