import { dataSets } from "../../test/support/calibration.js";
import { NOISES } from "../../test/support/samples.js";
import { measureRegions, methylation } from "../../test/support/simulations/jade.js";

/** An island has about 100 sites. */
const scenario = (name, settings, runs, peers) => ({
  name: `jade-${name}`,
  sets: (seed) => dataSets(methylation({ islands: 105, differences: [0.1, 0.2, 0.3], ...settings }), runs, seed),
  measure: measureRegions,
  peers,
});

export const scenarios = [
  scenario("3v3", { islands: 200 }, 4, "regions"),
  scenario("6v6", { sizes: [6, 6] }, 4, "regions"),
  scenario("2v2", { sizes: [2, 2] }, 8),
  scenario("2v6", { sizes: [2, 6] }, 8),
  scenario("three-groups", { sizes: [3, 3, 3] }, 8),
  scenario("shallow", { depth: 3 }, 8),
  scenario("variable-tumours", { smooth: [0.03, 0.03, 0.03, 0.12, 0.12, 0.12] }, 8),
  scenario("continuous", { continuous: NOISES.heavy }, 8),
  scenario("nothing", { islands: 30, differences: [] }, 20, "regions"),
];
