// The controls and views that several models share.
import type { Example, Role, Setting, Slider, View } from "./model.js";

export const rest = (option: string, label: string): Role => ({ option, label, takes: "rest" });
export const positions: Role = { option: "positions", label: "Positions", takes: "optional" };

export const standardize: Setting = {
  option: "standardize",
  label: "Standardize the columns",
  choices: [
    [true, ""],
    [false, ""],
  ],
};
export const order: Setting = {
  option: "order",
  label: "Pieces",
  choices: [
    [2, "Quadratic"],
    [0, "Constant"],
    [1, "Linear"],
    [3, "Cubic"],
  ],
};

export const searched = (option: string, symbol: string, label: string): Slider => ({
  option,
  symbol,
  label,
  searchedBy: ["path", "tune"],
});
export const sparsity = searched("lambda", "λ", "Sparsity");
export const alpha: Slider = { option: "alpha", symbol: "α", label: "Ridge to lasso", searchedBy: [] };

export const network: View = { label: "Network", verb: "fit", plot: "plotNetwork" };
export const heatMap: View = { label: "Heat map", verb: "fit", plot: "plotCoefficients" };
export const path: View = { label: "Path", verb: "path", plot: "plotPath", options: { count: 30 } };
export const always: View[] = [
  { label: "Convergence", verb: "fit", plot: "plotTrace" },
  { label: "Tuning", verb: "tune", plot: "plotTuning" },
];

export const diabetes: Example = {
  file: "diabetes.csv",
  about:
    "Ten measurements of 442 patients, and their disease a year on. Efron, Hastie, Johnstone and Tibshirani (2004).",
};
