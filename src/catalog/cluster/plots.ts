import { plotClusterPath, plotClusters } from "../../plot/clusters.js";
import { plotDiscoveredClusters } from "../../plot/discovered-clusters.js";
import type { NaturalPlots } from "../../plot/plotter.js";

export const plots: NaturalPlots = { fit: plotClusters, path: plotClusterPath, discover: plotDiscoveredClusters };
