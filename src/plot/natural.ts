import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import { choice } from "../core/rules.js";
import type { PlotOptions } from "./draw/figure.js";
import { plotNetwork } from "./network.js";
import { plotPath } from "./path.js";
import { sweepOf } from "./penalties.js";
import { requireFields } from "./results.js";
import { choiceOf, plotTuning, type Tuned } from "./tuning.js";
import { plotTuningMap } from "./tuning-map.js";

/** Each plot checks what it is given, so the table need not know the types. */
type Plotter = (result: never, data: never, options: PlotOptions) => string;

function alone<Result>(draw: (result: Result, options: PlotOptions) => string): Plotter {
  return (result, _, options) => draw(result, options);
}

function tune(tuned: Tuned, _: unknown, options: PlotOptions): string {
  return (sweepOf(choiceOf(tuned).grid).across ? plotTuningMap : plotTuning)(tuned, options);
}

const path = alone(plotPath);

const NATURAL: Record<string, Record<string, Plotter>> = {
  precision: { fit: alone(plotNetwork), path, tune },
};

/** A result with the names of the model and the verb that made it, as `loadResult` returns it. */
export interface Plottable {
  model: string;
  verb: string;
  result: unknown;
}

/**
 * The natural plot of any result. `data` is the object that the model was called with: with it, curves and
 * clusters are drawn over the observations.
 */
export function plot(saved: Plottable, data: object = {}, options: PlotOptions = {}): string {
  requireFields(saved, "saved", "a saved result", "model", "verb", "result");
  if (!isObject(data)) throw mismatch("data", "the object that the model was called with", data);
  const verbs = NATURAL[choice(...Object.keys(NATURAL)).check(saved.model, "saved.model")];
  const draw = verbs[choice(...Object.keys(verbs)).check(saved.verb, "saved.verb")];
  return draw(saved.result as never, data as never, options);
}
