import { plotPath } from "../../plot/path.js";
import { alone, type NaturalPlots, network } from "../../plot/plotter.js";

export const plots: NaturalPlots = { fit: network, path: alone(plotPath) };
