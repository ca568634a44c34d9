import { dataSets } from "../../test/support/calibration.js";
import { NOISES } from "../../test/support/samples.js";
import { measureEdges, network } from "../../test/support/simulations/precision.js";

const scenario = (name, settings, runs, peers) => ({
  name: `precision-${name}`,
  sets: (seed) => dataSets(network(settings), runs, seed),
  measure: measureEdges,
  peers,
});

export const scenarios = [
  scenario("1000x30", { n: 1000, p: 30 }, 20, "edges"),
  scenario("200x50", { n: 200, p: 50 }, 40, "edges"),
  scenario("100x200", { n: 100, p: 200 }, 8, "edges"),
  scenario("300x500", { n: 300, p: 500 }, 2, "edges"),
  scenario("skewed", { n: 200, p: 50, noise: NOISES.skewed }, 20, "edges"),
  scenario("heavy-tailed", { n: 200, p: 50, noise: NOISES.heavy }, 20, "edges"),
  scenario("survey", { n: 600, p: 25, levels: 5, missing: 0.05 }, 20),
  scenario("nothing", { n: 100, p: 50, empty: true }, 40, "edges"),
];
