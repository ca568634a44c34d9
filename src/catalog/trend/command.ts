import type { CommandModel } from "../../cli/model.js";
import { vector } from "../../core/rules.js";
import { columnTable, headedBy } from "../../io/kind.js";
import * as library from "../../models/trend/index.js";
import * as schemas from "../../models/trend/options.js";

export const command: CommandModel<library.Fit> = {
  name: "trend",
  about: "Where does a series change? A piecewise polynomial with few knots.",
  library,
  schemas,
  main: "y",
  example: { data: "nile.csv --positions year --order 0", fit: "--lambda 1000" },
  tally: (fit) => ({ knot: fit.knots.length }),
  heading: "Knots",
  preview({ positions, fitted, knotPositions }) {
    const knots = new Set(knotPositions);
    const values = new Map(Array.from(positions).flatMap((at, i) => (knots.has(at) ? [[at, fitted[i]]] : [])));
    return { columns: ["position", "fitted"], rows: knotPositions.map((at) => [at, values.get(at) ?? Number.NaN]) };
  },
  predictor: {
    options: schemas.predictOptions,
    main: "positions",
    columns: () => ({}),
    predict(fit, input: library.PredictOptions) {
      const positions = vector().check(input.positions, "positions");
      return headedBy("position", positions, columnTable("fitted", library.predict(fit, { positions })));
    },
  },
};
