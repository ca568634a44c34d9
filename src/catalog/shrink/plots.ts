import { plotCoefficients } from "../../plot/coefficient-map.js";
import { plotPath } from "../../plot/path.js";
import { alone, type NaturalPlots } from "../../plot/plotter.js";

export const plots: NaturalPlots = { fit: alone(plotCoefficients), path: alone(plotPath) };
