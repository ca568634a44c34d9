import { InputError } from "../../core/errors.js";
import { integer, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { earlierFit } from "../../run/options.js";
import { FAMILIES } from "./families.js";
import { dataOptions, type PredictOptions, predictOptions } from "./options.js";
import { countBelow, type Layout, makeLayout, rowsOfSites } from "./sites.js";
import type { Fit } from "./types.js";

/**
 * The expansion of θ in the falling factorial basis. Above one site and up to the next, that is the polynomial
 * through the order + 1 sites that end at the next, which Neville's scheme evaluates.
 */
export function interpolate(
  layout: Layout,
  fitted: Float64Array,
  order: number,
  positions: Float64Array,
): Float64Array {
  const { sites } = layout;
  const rows = rowsOfSites(layout);
  const degree = Math.min(order, sites.length - 1);
  const values = new Float64Array(degree + 1);
  return positions.map((at) => {
    const next = countBelow(sites, at);
    if (sites[next] === at) return fitted[rows[next]];
    const first = Math.max(Math.min(next, sites.length - 1) - degree, 0);
    for (let j = 0; j <= degree; j++) values[j] = fitted[rows[first + j]];
    for (let k = 1; k <= degree; k++) {
      for (let j = 0; j + k <= degree; j++) {
        values[j] +=
          ((values[j + 1] - values[j]) * (at - sites[first + j])) / (sites[first + j + k] - sites[first + j]);
      }
    }
    return values[0];
  });
}

/** The layout of a fit that has `rows` fitted rows. */
export function layoutOfFit(fit: Pick<Fit, "positions">, rows: number): Layout {
  const positions = vector().check(fit.positions, "fit.positions");
  requireCount("fit.positions", positions.length, rows, "rows of fit.fitted");
  return makeLayout(positions);
}

type Predictor = Pick<Fit, "fitted" | "positions" | "order" | "family" | "link" | "dates">;

/**
 * The fitted curve at any positions: the mean, the rate or the chance of success. Beyond the data, the first or last
 * polynomial piece continues. A fit with dates takes dates, or its own days.
 */
export function predict(fit: Predictor, input: PredictOptions): Float64Array {
  const family = dataOptions.family.check(
    earlierFit<Fit>("fitted").check(fit, "fit").family ?? "gaussian",
    "fit.family",
  );
  const field = family === "gaussian" ? "fitted" : "link";
  const theta = vector().check(fit[field], `fit.${field}`);
  const { positions, exposure } = checkOptions(predictOptions, input, "trend.predict");
  if (positions.dates && !fit.dates) throw new InputError("positions are dates, but the fit's were numbers.");
  if (exposure && family !== "poisson")
    throw new InputError('The option exposure needs a fit of the family "poisson".');
  if (exposure) requireCount("exposure", exposure.length, positions.values.length, "positions");
  const order = integer(0, 3).check(fit.order, "fit.order");
  const links = interpolate(layoutOfFit(fit, theta.length), theta, order, positions.values);
  return links.map((link, row) => FAMILIES[family].mean(link) * (exposure?.[row] ?? 1));
}
