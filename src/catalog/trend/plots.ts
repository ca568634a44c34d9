import type { NaturalPlots } from "../../plot/plotter.js";
import { plotChanges, plotTrend } from "../../plot/trend.js";

export const plots: NaturalPlots = { fit: plotTrend, path: plotTrend, discover: plotChanges };
