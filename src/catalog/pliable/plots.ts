import type { Discovery } from "../../models/pliable/types.js";
import { plotCoefficients } from "../../plot/coefficient-map.js";
import { plotDiscoveredProducts } from "../../plot/discovered-products.js";
import { plotPath } from "../../plot/path.js";
import { alone, type NaturalPlots } from "../../plot/plotter.js";

export const plots: NaturalPlots = {
  fit: alone(plotCoefficients),
  path: alone(plotPath),
  discover: alone((discovery: Discovery, options) =>
    plotDiscoveredProducts(discovery, ({ names: [response, ...rest] }) => `${response}: ${rest.join(" × ")}`, options),
  ),
};
