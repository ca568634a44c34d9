import type { CommandModel } from "../../cli/model.js";
import * as library from "../../models/precision/index.js";
import * as schemas from "../../models/precision/options.js";
import { summary } from "./summary.js";

export const command: CommandModel<library.Fit> = {
  name: "precision",
  about: "Which variables depend on each other directly? A sparse inverse covariance.",
  library,
  schemas,
  main: "x",
  discovery: { schema: schemas.discoverOptions, run: library.discover, example: "wine.csv", ...summary },
  example: { data: "wine.csv --standardize", fit: "--lambda 0.2", tune: "--alphas 0.5,1" },
  tally: (_, { length }) => ({ edge: length }),
  heading: "Strongest edges",
};
