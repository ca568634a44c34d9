import { plotDiscoveredRegions } from "../../plot/discovered-regions.js";
import { plotJade } from "../../plot/jade.js";
import { alone, type NaturalPlots } from "../../plot/plotter.js";
import { plotSeparation } from "../../plot/separation.js";

export const plots: NaturalPlots = {
  fit: plotJade,
  path: alone(plotSeparation),
  discover: alone(plotDiscoveredRegions),
};
