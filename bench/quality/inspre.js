import { toRows } from "sparsefit";
import { dataSets } from "../../test/support/calibration.js";
import { measureEdges, screen } from "../../test/support/simulations/inspre.js";

const scenario = (name, settings, runs, peers) => ({
  name: `inspre-${name}`,
  sets: (seed) => dataSets(screen({ genes: 20, ...settings }), runs, seed),
  measure: measureEdges,
  peers,
  forPeers: ({ input: { x, targets } }) => ({ x: toRows(x), genes: x.colNames, targets }),
});

export const scenarios = [
  scenario("20", {}, 10, "screens"),
  scenario("100", { genes: 100 }, 2),
  scenario("overdispersed", { dispersion: 0.5 }, 10, "screens"),
  scenario("escaping", { escape: 0.3 }, 10),
  scenario("hidden-programme", { programme: 0.5 }, 10),
  scenario("nothing", { degree: 0 }, 20, "screens"),
];
