import type { NaturalPlots } from "../../plot/plotter.js";
import { plotTrend } from "../../plot/trend.js";

export const plots: NaturalPlots = { fit: plotTrend, path: plotTrend };
