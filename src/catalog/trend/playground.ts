import type { Model } from "../../playground/model.js";
import { always, order, positions, searched } from "../../playground/parts.js";
import { lambdaRange } from "../../playground/ranges.js";

export const playground: Model = {
  caption: "Trend with knots",
  question: "What is the trend beneath the noise, and where does it change?",
  example: {
    file: "nile.csv",
    about: "The Nile's yearly flow at Aswan, which drops after 1898. Cobb (1978).",
    settings: { order: 0 },
  },
  roles: [{ option: "y", label: "Values", takes: "one" }, positions],
  settings: [order],
  sliders: [searched("lambda", "λ", "Smoothness")],
  views: [
    { label: "Trend", verb: "fit", plot: "plotTrend", overData: true },
    { label: "Path", verb: "path", plot: "plotTrend", overData: true },
    ...always,
  ],
  ranges: async (options, call) => ({ lambda: await lambdaRange(call, options, 0.75) }),
};
