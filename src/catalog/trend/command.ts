import { gather } from "../../cli/inputs.js";
import type { CommandModel } from "../../cli/model.js";
import type { Inputs, Request } from "../../cli/request.js";
import { DAY } from "../../models/trend/days.js";
import * as library from "../../models/trend/index.js";
import * as schemas from "../../models/trend/options.js";
import { curveTable } from "./results.js";
import { summary } from "./summary.js";

/** Months differ in length by this share, and are still even. */
const EVEN = 31 / 28;

/** Whether rows that were spaced evenly would lie elsewhere by these dates. */
function areUneven(dates: readonly (string | null)[]): boolean {
  const days = dates.map((date) => Date.parse(date ?? "") / DAY);
  const steps = days.slice(1).flatMap((day, k) => (Number.isNaN(day - days[k]) ? [] : [day - days[k]]));
  const sizes = Float64Array.from(steps, (step) => step * Math.sign(steps[0])).sort();
  return sizes[0] <= 0 || sizes[sizes.length - 1] / sizes[0] > EVEN;
}

async function gatherSeries(request: Request): Promise<Inputs> {
  const inputs = await gather(request);
  const spare = inputs.values.positions === undefined ? Object.entries(inputs.spareDates ?? {}) : [];
  const [name] = spare.find(([, dates]) => areUneven(dates)) ?? [];
  if (name === undefined) return inputs;
  const warning =
    `The dates in "${name}" are unevenly spaced, but were not used, and the rows were spaced evenly. ` +
    `To use them, give --positions ${/^[\w.-]+$/.test(name) ? name : JSON.stringify(name)}.`;
  return { ...inputs, warnings: [...(inputs.warnings ?? []), warning] };
}

export const command: CommandModel<library.Fit> = {
  name: "trend",
  about: "Where does a series change? A piecewise polynomial with few knots.",
  library,
  schemas,
  main: "y",
  gather: gatherSeries,
  discovery: {
    schema: schemas.discoverOptions,
    run: library.discover,
    gather: (request) => gather({ ...request, datesFor: "positions" }),
    example: "nile.csv --positions year",
    ...summary,
  },
  example: { data: "nile.csv --positions year --order 0", fit: "--lambda 1000" },
  tally: (fit) => ({ knot: fit.knots.length }),
  heading: "Knots",
  preview(fit) {
    const { positions, fitted, knotPositions } = fit;
    const knots = new Set(knotPositions);
    const values = new Map(Array.from(positions).flatMap((at, i) => (knots.has(at) ? [[at, fitted[i]]] : [])));
    return curveTable(
      fit,
      knotPositions,
      knotPositions.map((at) => values.get(at) ?? Number.NaN),
    );
  },
  predictor: {
    options: schemas.predictOptions,
    main: "positions",
    columns: () => ({}),
    datesFor: (fit) => fit.dates && "positions",
    predict(fit, input: library.PredictOptions) {
      const { values } = schemas.predictOptions.positions.check(input.positions, "positions");
      return curveTable(fit, values, library.predict(fit, input));
    },
  },
};
