import type { Matrix } from "../../core/matrix.js";
import { dataOptions } from "../../models/cluster/options.js";
import type { Model } from "../../playground/model.js";
import { always, example, omitBlanks, rolesOf, searched, standardize, wine } from "../../playground/parts.js";
import { gridEnds, logRange, shareRange } from "../../playground/ranges.js";
import { summary } from "./summary.js";

/** A feature is dropped once γ₂ passes the norm of its centred column. */
function largestNorm({ rows, cols, data }: Matrix): number {
  const norms = Array.from({ length: cols }, (_, j) => {
    const column = Array.from({ length: rows }, (_, i) => data[i * cols + j]).filter(Number.isFinite);
    const mean = column.reduce((sum, value) => sum + value / column.length, 0);
    return Math.sqrt(column.reduce((sum, value) => sum + (value - mean) ** 2, 0));
  });
  return norms.reduce((a, b) => Math.max(a, b)) || 1;
}

const COUNTS = [2, 3, 4, 5, 6, 8, 10].map((k) => [k, `${k} clusters`] as const);

export const playground: Model = {
  caption: "Convex clustering",
  question: "Which rows belong together, and which features tell them apart?",
  examples: [wine, example("states.csv", "Eight statistics of the US states in the 1970s. US Bureau of the Census.")],
  roles: rolesOf(dataOptions, { x: { label: "Features", takes: "rest" } }),
  discovery: { ...summary, natural: "Each row's cluster" },
  settings: [
    {
      option: "clusters",
      label: "Find",
      choices: [[undefined, "As many as the data show"], ...COUNTS],
      only: "discover",
    },
    {
      option: "standardize",
      label: "Scale the columns",
      choices: [
        [undefined, "If their spreads differ widely"],
        [true, "Always"],
        [false, "Never"],
      ],
      only: "discover",
    },
    standardize,
    omitBlanks,
    {
      option: "clusters",
      label: "Tune for",
      choices: [[undefined, "Stability"], ...COUNTS],
      only: "tune",
    },
  ],
  sliders: [
    searched("gamma1", "γ₁", "Fusion of rows"),
    { option: "gamma2", symbol: "γ₂", label: "Feature selection", searchedBy: [] },
  ],
  views: [
    { label: "Clusters", verb: "fit", plot: "plotClusters", overData: true },
    { label: "Path", verb: "path", plot: "plotClusterPath", overData: true },
    { label: "Dendrogram", verb: "path", plot: "plotDendrogram" },
    ...always,
  ],
  async ranges(options, call) {
    const x = options.x as Matrix;
    const gamma1 = logRange(...(await gridEnds(call, "gamma1", options)), 0.66);
    return { gamma1, gamma2: shareRange(0, options.standardize ? Math.sqrt(x.rows) : largestNorm(x)) };
  },
};
