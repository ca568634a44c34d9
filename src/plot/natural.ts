import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import { choice } from "../core/rules.js";
import { plotClusterPath, plotClusters } from "./clusters.js";
import { plotCoefficients } from "./coefficient-map.js";
import { type PlotOptions, pageOf } from "./draw/chart.js";
import { MIN_HEIGHT, stacked } from "./draw/figure.js";
import { plotJade } from "./jade.js";
import { plotNetwork } from "./network.js";
import { plotPath } from "./path.js";
import { sweepOf } from "./penalties.js";
import { requireFields } from "./results.js";
import { plotSeparation } from "./separation.js";
import { plotTrend } from "./trend.js";
import { choiceOf, plotTuning, type Tuned } from "./tuning.js";
import { plotTuningMap } from "./tuning-map.js";

/** Each plot checks what it is given, so the table need not know the types. */
type Plotter = (result: never, data: never, options: PlotOptions) => string;

function alone<Result>(draw: (result: Result, options: PlotOptions) => string): Plotter {
  return (result, _, options) => draw(result, options);
}

/** A network has no axes to title. */
const network: Plotter = (fit, _, { xLabel: _x, yLabel: _y, ...options }) => plotNetwork(fit, options);
const [coefficients, path] = [alone(plotCoefficients), alone(plotPath)];

const NATURAL: Record<string, { fit: Plotter; path: Plotter }> = {
  precision: { fit: network, path },
  shrink: { fit: coefficients, path },
  trend: { fit: plotTrend, path: plotTrend },
  jade: { fit: plotJade, path: alone(plotSeparation) },
  cluster: { fit: plotClusters, path: plotClusterPath },
  pie: { fit: coefficients, path },
  pliable: { fit: coefficients, path },
  inspre: { fit: network, path },
};

/** The scores above the fit that they chose. The titles go to the fit, and each has half of the height. */
function tuningAndFit(
  tuned: Tuned & { fit: never },
  drawFit: (fit: never, options: PlotOptions) => string,
  options: PlotOptions,
): string {
  const { width, title, height } = options;
  const size = { width, height: height && Math.max(MIN_HEIGHT, height / 2) };
  const drawScores = sweepOf(choiceOf(tuned).grid).across ? plotTuningMap : plotTuning;
  return stacked(
    drawScores(tuned, { ...size, title: title === "" ? "" : undefined }),
    drawFit(tuned.fit, { ...options, ...size }),
  );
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
  const verb = choice("fit", "path", "tune").check(saved.verb, "saved.verb");
  const result = saved.result as never;
  if (verb !== "tune") return plots[verb](result, data as never, options);
  return tuningAndFit(result, (fit, page) => plots.fit(fit, data as never, page), options);
}
