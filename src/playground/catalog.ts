// What the playground offers for each model. The page, the worker and the code to copy all follow from it.
import type * as plots from "../plot/index.js";

export type Scalar = string | number | boolean;
export type Verb = "fit" | "path" | "tune";

/** An option that is filled from columns of the file. */
export interface Role {
  option: string;
  label: string;
  /** One column, at most one, any number, or all that no other role has. */
  takes: "one" | "optional" | "many" | "rest";
}

/** An option with a few values, of which the first is the default. */
export interface Setting {
  option: string;
  label: string;
  /** `undefined` leaves the option out. Two booleans make a checkbox. */
  choices: readonly (readonly [value: Scalar | undefined, label: string])[];
  /** Only `tune` takes it. */
  tuning?: true;
}

export interface Slider {
  option: string;
  symbol: string;
  label: string;
  /** The verbs that choose this penalty themselves. */
  searchedBy: readonly Verb[];
}

export interface View {
  label: string;
  verb: Verb;
  plot: Exclude<keyof typeof plots, "plot" | "plotMatrix">;
  /** The plot takes the data after the result. */
  overData?: true;
  options?: Readonly<Record<string, Scalar>>;
}

export interface Example {
  file: string;
  about: string;
  columns?: Readonly<Record<string, string[]>>;
  settings?: Readonly<Record<string, Scalar>>;
}

export interface Model {
  caption: string;
  question: string;
  example: Example;
  roles: readonly Role[];
  /** It takes cells, each with a target gene, and so can read an h5ad file. */
  cells?: true;
  settings: readonly Setting[];
  sliders: readonly Slider[];
  views: readonly View[];
}

const rest = (option: string, label: string): Role => ({ option, label, takes: "rest" });
const positions: Role = { option: "positions", label: "Positions", takes: "optional" };

const standardize: Setting = {
  option: "standardize",
  label: "Standardize the columns",
  choices: [
    [true, ""],
    [false, ""],
  ],
};
const order: Setting = {
  option: "order",
  label: "Pieces",
  choices: [
    [2, "Quadratic"],
    [0, "Constant"],
    [1, "Linear"],
    [3, "Cubic"],
  ],
};

const searched = (option: string, symbol: string, label: string): Slider => ({
  option,
  symbol,
  label,
  searchedBy: ["path", "tune"],
});
const sparsity = searched("lambda", "λ", "Sparsity");
const alpha: Slider = { option: "alpha", symbol: "α", label: "Ridge to lasso", searchedBy: [] };

const network: View = { label: "Network", verb: "fit", plot: "plotNetwork" };
const heatMap: View = { label: "Heat map", verb: "fit", plot: "plotCoefficients" };
const path: View = { label: "Path", verb: "path", plot: "plotPath", options: { count: 30 } };
const always: View[] = [
  { label: "Convergence", verb: "fit", plot: "plotTrace" },
  { label: "Tuning", verb: "tune", plot: "plotTuning" },
];

const diabetes: Example = {
  file: "diabetes.csv",
  about:
    "Ten measurements of 442 patients, and their disease a year on. Efron, Hastie, Johnstone and Tibshirani (2004).",
};

const catalog = {
  precision: {
    caption: "Dependence network",
    question: "Which variables depend on each other directly, given all the rest?",
    example: {
      file: "wine.csv",
      about: "The chemistry of 178 Italian wines. Aeberhard and Forina, UCI Machine Learning Repository, CC BY 4.0.",
    },
    roles: [rest("x", "Variables")],
    settings: [standardize],
    sliders: [sparsity, { ...alpha, searchedBy: ["tune"] }],
    views: [network, heatMap, path, ...always, { label: "Tuning map", verb: "tune", plot: "plotTuningMap" }],
  },
  shrink: {
    caption: "Sparse regression",
    question: "Which predictors matter, when the precision matrix is shrunk for the sake of the regression?",
    example: diabetes,
    roles: [{ option: "y", label: "Responses", takes: "many" }, rest("x", "Predictors")],
    settings: [
      standardize,
      {
        option: "b",
        label: "Shrink",
        choices: [
          ["crossCovariance", "The coefficients"],
          ["crossCovarianceAndIdentity", "The coefficients and the precision"],
        ],
      },
    ],
    sliders: [sparsity, alpha],
    views: [{ ...heatMap, label: "Coefficients" }, path, ...always],
  },
  trend: {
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
  },
  jade: {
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
  },
  cluster: {
    caption: "Convex clustering",
    question: "Which rows belong together, and which features tell them apart?",
    example: { file: "states.csv", about: "Eight statistics of the US states in the 1970s. US Bureau of the Census." },
    roles: [rest("x", "Features")],
    settings: [
      standardize,
      {
        option: "clusters",
        label: "Tune for",
        choices: [
          [undefined, "The most stable clusters"],
          ...[2, 3, 4, 5, 6, 8, 10].map((k) => [k, `${k} clusters`] as const),
        ],
        tuning: true,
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
  },
  pie: {
    caption: "Interactions",
    question: "Which pairs of predictors act on the response together?",
    example: diabetes,
    roles: [{ option: "y", label: "Response", takes: "one" }, rest("x", "Predictors")],
    settings: [
      standardize,
      {
        option: "mainEffects",
        label: "Main effects",
        choices: [
          ["lasso", "Removed by a lasso"],
          ["none", "Left in"],
        ],
      },
    ],
    sliders: [sparsity],
    views: [heatMap, network, path, ...always],
  },
  pliable: {
    caption: "Modified effects",
    question: "Which predictors affect the responses, and what modifies their effects?",
    example: {
      file: "drugs.csv",
      about: "Simulated responses to four drugs. Mutation modifies gene1's effect, and age modifies gene3's.",
      columns: { y: ["drugA", "drugB", "drugC", "drugD"], z: ["age", "mutant"] },
    },
    roles: [
      { option: "y", label: "Responses", takes: "many" },
      { option: "z", label: "Modifiers", takes: "many" },
      rest("x", "Predictors"),
    ],
    settings: [standardize],
    sliders: [sparsity, { ...alpha, label: "Weight on single interactions" }],
    views: [heatMap, path, ...always],
  },
  inspre: {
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
  },
} satisfies Record<string, Model>;

export type ModelName = keyof typeof catalog;
export const MODELS: Readonly<Record<ModelName, Model>> = catalog;
