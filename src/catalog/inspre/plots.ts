import { plotDiscoveredNetwork } from "../../plot/discovered-network.js";
import { plotPath } from "../../plot/path.js";
import { alone, type NaturalPlots, network } from "../../plot/plotter.js";

export const plots: NaturalPlots = { fit: network, path: alone(plotPath), discover: alone(plotDiscoveredNetwork) };
