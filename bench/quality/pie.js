import { readFileSync } from "node:fs";
import { pie, toRows } from "sparsefit";
import { readTable } from "sparsefit/io";
import { dataSets } from "../../test/support/calibration.js";
import { NOISES } from "../../test/support/samples.js";
import { curved, measureProducts, PRODUCTS, products } from "../../test/support/simulations/pie.js";
import { BENDS, explained, SHAPES, SPREADS, splitsOf } from "../../test/support/simulations/regressors.js";
import { askR } from "../r.js";

const forPeers = ({ input, test }) => ({ ...input, held: test.x });
const r2 = ({ fit, predictions }, { test }) => explained(predictions ?? pie.predict(fit, { x: test.x }), test.y);

const simulated = (name, simulate, runs = 20) => ({
  name: `pie-${name}`,
  sets: (seed) => dataSets(simulate, runs, seed),
  measure: (result, set) => ({ ...measureProducts(result, set), r2: r2(result, set) }),
  peers: "products",
  forPeers,
});

const planted = (name, settings, runs) =>
  simulated(name, products({ n: 200, p: 30, held: 500, strength: 0.25, ...settings }), runs);

function diabetes() {
  const table = readTable(readFileSync(new URL("../../examples/diabetes.csv", import.meta.url)));
  const rows = toRows(table);
  return { x: rows.map((row) => row.slice(0, -1)), y: rows.map((row) => row.at(-1)) };
}

/** Five folds of real data, where there is no truth to count against. */
const real = (name, load = () => askR({ model: "pie", dataset: name })) => ({
  name: `pie-real-${name}`,
  sets: (seed) => splitsOf(load(), seed),
  measure: (result, set) => ({ r2: r2(result, set), terms: result.findings.length }),
  peers: "predictions",
  forPeers,
});

export const scenarios = [
  planted("strong", { p: 100, strength: 1 }),
  planted("weak", { p: 100 }),
  planted("nothing", { p: 100, strength: 0 }, 40),
  planted("without-main-effects", { terms: PRODUCTS.pure }),
  planted("wide", { n: 80, p: 120, strength: 0.5 }),
  planted("correlated", { rho: 0.9 }),
  planted("skewed", { shape: SHAPES.skewed, noise: NOISES.skewed }),
  planted("binary", { shape: SHAPES.binary }),
  planted("rare", { shape: SHAPES.rare, n: 1000 }),
  planted("heavy-tailed", { noise: NOISES.heavy }),
  planted("heteroscedastic", { spread: SPREADS.proportional }),
  simulated("curved", curved({ n: 500, held: 500, bend: BENDS.fold, shape: SHAPES.skewed }), 40),
  real("diabetes", diabetes),
  ...["boston", "cpus", "crime", "ozone", "servo", "air", "quakes"].map((name) => real(name)),
];
