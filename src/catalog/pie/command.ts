import { firstFew, numeral } from "../../cli/format.js";
import type { CommandModel } from "../../cli/model.js";
import { columnTable, nameAt } from "../../io/kind.js";
import * as library from "../../models/pie/index.js";
import * as schemas from "../../models/pie/options.js";
import { givenColumns } from "../../prepare/dummies.js";
import { summary } from "./summary.js";

const REFIT_SCORED = "The score is that of the least-squares refit, which predict uses.";
const PENALIZED_SCORED =
  "The penalised fit was validated, not the refit that predict uses. For the former, give predict --no-refit.";

export const command: CommandModel<library.Fit> = {
  name: "pie",
  about: "Which pairs of predictors interact? A sparse quadratic regression.",
  library,
  schemas,
  main: "x",
  discovery: {
    schema: schemas.discoverOptions,
    run: library.discover,
    example: "diabetes.csv --y progression",
    ...summary,
  },
  example: { data: "diabetes.csv --y progression --standardize --main-effects lasso", fit: "--lambda 5" },
  tally: (fit) => ({ term: fit.terms.length }),
  heading: "Largest products",
  remarks({ beta, colNames, refit }) {
    const order = Array.from(beta.keys()).sort((a, b) => Math.abs(beta[b]) - Math.abs(beta[a]));
    const effects = order.filter((j) => beta[j] !== 0).map((j) => `${nameAt(colNames, j)} ${numeral(beta[j])}`);
    const mains = effects.length > 0 ? [`Main effects: ${firstFew(effects)}`] : [];
    if (refit?.validated === undefined) return mains;
    return [...mains, refit.validated ? REFIT_SCORED : PENALIZED_SCORED];
  },
  predictor: {
    options: schemas.predictOptions,
    main: "x",
    columns: (fit) => ({ x: givenColumns(fit.colNames, fit.categories) }),
    predict: (fit, input) => columnTable("y", library.predict(fit, input)),
  },
};
