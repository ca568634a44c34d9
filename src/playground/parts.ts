// The controls and views that several models share.
import type { Rule } from "../core/schema.js";
import type { Example, Role, Setting, Slider, View } from "./model.js";

/** A role for each of these options. What its columns may hold is in its rule, as it is for the command. */
export function rolesOf<Option extends string>(
  schema: Record<NoInfer<Option>, Rule>,
  roles: Record<Option, Omit<Role, "option" | "reads">>,
): Role[] {
  return (Object.keys(roles) as Option[]).map((option) => {
    const { forms, reads } = schema[option];
    return { ...roles[option], option, reads: forms.includes("labels") ? "labels" : reads };
  });
}

export const positions = { label: "Positions", takes: "optional", guess: "positions" } as const;

export function checkbox(option: string, label: string, checked: boolean): Setting {
  return { option, label, choices: [checked, !checked].map((value) => [value, ""]), only: "penalty" };
}

export const standardize = checkbox("standardize", "Standardize the columns", true);
export const omitBlanks: Setting = { option: "incomplete", label: "", choices: [["omit", ""]], only: "penalty" };
export const order: Setting = {
  option: "order",
  label: "Pieces",
  choices: [
    [2, "Quadratic"],
    [0, "Constant"],
    [1, "Linear"],
    [3, "Cubic"],
  ],
  only: "penalty",
};

export const searched = (option: string, symbol: string, label: string): Slider => ({
  option,
  symbol,
  label,
  searchedBy: ["path", "tune"],
});
export const sparsity = searched("lambda", "λ", "Sparsity");
export const alpha: Slider = { option: "alpha", symbol: "α", label: "Ridge to lasso", searchedBy: [] };

export const findings: View = { label: "Findings", verb: "discover", plot: "plot", overData: true };
export const network: View = { label: "Network", verb: "fit", plot: "plotNetwork" };
export const heatMap: View = { label: "Heat map", verb: "fit", plot: "plotCoefficients" };
export const path: View = { label: "Path", verb: "path", plot: "plotPath", options: { count: 30 } };
export const always: View[] = [
  { label: "Convergence", verb: "fit", plot: "plotTrace" },
  { label: "Tuning", verb: "tune", plot: "plotTuning" },
];

export const example = (file: string, about: string): Example => ({ label: file, files: [file], about });

export const wine = example(
  "wine.csv",
  "The chemistry of 178 Italian wines. Aeberhard and Forina, UCI Machine Learning Repository, CC BY 4.0.",
);
export const diabetes = example(
  "diabetes.csv",
  "Ten measurements of 442 patients, and their disease a year on. Efron, Hastie, Johnstone and Tibshirani (2004).",
);
