import { countNonzero } from "../../cli/format.js";
import type { CommandModel } from "../../cli/model.js";
import { INTERCEPT, matrixTable } from "../../io/kind.js";
import * as library from "../../models/pliable/index.js";
import * as schemas from "../../models/pliable/options.js";
import { givenColumns } from "../../prepare/dummies.js";
import { summary } from "./summary.js";

export const command: CommandModel<library.Fit> = {
  name: "pliable",
  about: "Which predictors drive several responses, and what modifies their effects?",
  library,
  schemas,
  main: "x",
  discovery: {
    schema: schemas.discoverOptions,
    run: library.discover,
    example: "drugs.csv --y drugA:drugD --z age,mutant",
    ...summary,
  },
  example: { data: "drugs.csv --y drugA:drugD --z age,mutant", fit: "--lambda 0.3" },
  tally: ({ beta, theta }) => ({
    "main effect": countNonzero(beta.data),
    interaction: theta.reduce((sum, { data }) => sum + countNonzero(data), 0),
  }),
  heading: "Largest coefficients",
  preview: (_, { columns, rows }) => ({
    columns,
    rows: rows.filter((row) => row[1] !== INTERCEPT).sort((a, b) => Math.abs(Number(b[3])) - Math.abs(Number(a[3]))),
  }),
  predictor: {
    options: schemas.predictOptions,
    main: "x",
    columns: (fit) => ({
      x: givenColumns(fit.beta.rowNames, fit.categories),
      z: givenColumns(fit.theta0.rowNames, fit.zCategories),
    }),
    predict: (fit, input) => matrixTable(library.predict(fit, input), "y"),
  },
};
