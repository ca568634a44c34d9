import { dataSets } from "../../test/support/calibration.js";
import { measureEdges, screen } from "../../test/support/simulations/inspre.js";

const scenario = (name, settings, runs) => ({
  name: `inspre-${name}`,
  sets: (seed) => dataSets(screen({ genes: 20, ...settings }), runs, seed),
  measure: measureEdges,
});

export const scenarios = [
  scenario("20", {}, 10),
  scenario("100", { genes: 100 }, 2),
  scenario("overdispersed", { dispersion: 0.5 }, 10),
  scenario("escaping", { escape: 0.3 }, 10),
  scenario("hidden-programme", { programme: 0.5 }, 10),
  scenario("nothing", { degree: 0 }, 20),
];
