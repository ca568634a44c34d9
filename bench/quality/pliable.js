import { pliable } from "sparsefit";
import { dataSets } from "../../test/support/calibration.js";
import { NOISES } from "../../test/support/samples.js";
import { curved, measureModified, modified } from "../../test/support/simulations/pliable.js";
import { BENDS, explained, SHAPES, SPREADS } from "../../test/support/simulations/regressors.js";

const r2 = ({ fit, predictions }, { test: { x, z, y } }) =>
  explained(predictions ?? pliable.predict(fit, { x, z }).data, y);

const simulated = (name, simulate, runs = 10) => ({
  name: `pliable-${name}`,
  sets: (seed) => dataSets(simulate, runs, seed),
  measure: (result, set) => ({ ...measureModified(result, set), r2: r2(result, set) }),
  peers: "modified",
  forPeers: ({ input, test }) => ({ ...input, heldX: test.x, heldZ: test.z }),
});

const planted = (name, settings, runs) =>
  simulated(name, modified({ n: 150, p: 30, sd: 4, held: 300, ...settings }), runs);

export const scenarios = [
  planted("clear", { p: 100, sd: 1 }),
  planted("noisy", { p: 100 }),
  planted("nothing", { p: 100, sd: 2, strength: 0 }, 20),
  planted("wide", { p: 300, sd: 2 }),
  planted("correlated", { rho: 0.6 }),
  planted("shared-errors", { shared: 0.8 }),
  planted("skewed", { shape: SHAPES.skewed, noise: NOISES.skewed }),
  planted("binary", { shape: SHAPES.binary }),
  planted("heavy-tailed", { noise: NOISES.heavy }),
  planted("heteroscedastic", { spread: SPREADS.proportional }),
  simulated("curved", curved({ n: 400, held: 300, bend: BENDS.growth }), 40),
];
