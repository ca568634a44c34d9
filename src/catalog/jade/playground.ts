import { discoverOptions } from "../../models/jade/options.js";
import type { Model } from "../../playground/model.js";
import { always, example, order, positions, rolesOf, searched } from "../../playground/parts.js";
import { gridEnds, logRange, penaltyOf } from "../../playground/ranges.js";
import { findingsAsBed } from "./bed.js";
import { summary } from "./summary.js";

export const playground: Model = {
  caption: "Where curves differ",
  question: "Where along a sequence do the groups' curves differ?",
  examples: [
    {
      label: "6 coverage files",
      files: ["normal", "tumour"].flatMap((group) => [1, 2, 3].map((k) => `${group}${k}.cov.gz`)),
      about: "Simulated methylation of three normal samples and three tumours, as Bismark writes it.",
    },
    example("sites.tsv", "Simulated methylation of two groups, which differ between positions 13,000 and 15,000."),
  ],
  roles: rolesOf(discoverOptions, {
    positions,
    chromosomes: { label: "Chromosomes", takes: "optional", guess: /^#?(chr|chrom|chromosome|seqnames)$/i },
    y: { label: "Values", takes: "rest" },
    counts: { label: "Or methylated reads", takes: "instead", guess: /count|numCs/i, only: "discover" },
    reads: { label: "Out of all reads", takes: "instead", guess: /reads|coverage|depth/i, only: "discover" },
  }),
  takes: "samples",
  discovery: { ...summary, bed: findingsAsBed },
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
    const lambda = penaltyOf((await call("fit", { ...options, gamma: 0 }))[0], "lambda") || 1;
    const [, fused] = await gridEnds(call, "gamma", { ...options, lambda });
    return { gamma: logRange((fused || 1) / 200, fused || 1, 0.72), lambda: logRange(lambda / 300, lambda * 300, 0.5) };
  },
};
