import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import { choice } from "../core/rules.js";
import { plots as catalog } from "../generated/catalog/plots.js";
import { halves, type PlotOptions, pageOf } from "./draw/chart.js";
import { stacked } from "./draw/figure.js";
import { sweepOf } from "./penalties.js";
import type { NaturalPlots } from "./plotter.js";
import { requireFields } from "./results.js";
import { choiceOf, plotTuning, type Tuned } from "./tuning.js";
import { plotTuningMap } from "./tuning-map.js";

const NATURAL: Readonly<Record<string, NaturalPlots>> = catalog;

/** The scores above the fit that they chose. */
function tuningAndFit(
  tuned: Tuned & { fit: never },
  drawFit: (fit: never, options: PlotOptions) => string,
  options: PlotOptions,
): string {
  const { main, other } = halves(options);
  const drawScores = sweepOf(choiceOf(tuned).grid).across ? plotTuningMap : plotTuning;
  return stacked(drawScores(tuned, other), drawFit(tuned.fit, main));
}

/** A result with the names of the model and the verb that made it, as `loadResult` returns it. */
export interface Plottable {
  model: string;
  verb: string;
  result: unknown;
}

/**
 * The natural plot of any result. `data` is the object that the model was called with: with it, curves and
 * clusters are drawn over the observations. A tuning is drawn above the fit that it chose.
 */
export function plot(saved: Plottable, data: object = {}, options: PlotOptions = {}): string {
  requireFields(saved, "saved", "a saved result", "model", "verb", "result");
  if (!isObject(data)) throw mismatch("data", "the object that the model was called with", data);
  pageOf(options, "plot");
  const plots = NATURAL[choice(...Object.keys(NATURAL)).check(saved.model, "saved.model")];
  const verb = choice("tune", ...Object.keys(plots)).check(saved.verb, "saved.verb");
  const result = saved.result as never;
  const draw = plots[verb as keyof NaturalPlots];
  if (draw) return draw(result, data as never, options);
  return tuningAndFit(result, (fit, page) => plots.fit(fit, data as never, page), options);
}
