// What a model gives to `plot`.
import type { PlotOptions } from "./draw/chart.js";
import { plotNetwork } from "./network.js";

/** Each plot checks what it is given, so `plot` need not know the types. */
export type Plotter = (result: never, data: never, options: PlotOptions) => string;

/** The plot of each verb's result. A tuning is drawn above its fit. */
export interface NaturalPlots {
  fit: Plotter;
  path: Plotter;
  discover?: Plotter;
}

/** For a plot that takes no data. */
export function alone<Result>(draw: (result: Result, options: PlotOptions) => string): Plotter {
  return (result, _, options) => draw(result, options);
}

/** A network has no axes to title. */
export const network: Plotter = (fit, _, { xLabel: _x, yLabel: _y, ...options }) => plotNetwork(fit, options);
