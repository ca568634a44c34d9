import { countNonzero } from "../../cli/format.js";
import type { CommandModel } from "../../cli/model.js";
import { matrixTable } from "../../io/kind.js";
import * as library from "../../models/shrink/index.js";
import * as schemas from "../../models/shrink/options.js";
import { givenColumns } from "../../prepare/dummies.js";

export const command: CommandModel<library.Fit> = {
  name: "shrink",
  about: "An inverse covariance for which a product AΩB − C is sparse, such as a regression's coefficients.",
  library,
  schemas,
  main: "x",
  example: { data: "diabetes.csv --y progression --b crossCovariance --standardize", fit: "--lambda 0.01" },
  tally: (fit) => ({ nonzero: countNonzero(fit.characteristic.data) }),
  heading: "Estimates",
  predictor: {
    options: schemas.predictOptions,
    main: "x",
    columns: (fit) => ({ x: givenColumns(fit.coefficients?.rowNames, fit.categories) }),
    predict: (fit, input) => matrixTable(library.predict(fit, input), "y"),
  },
};
