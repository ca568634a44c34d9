import { spawnSync } from "node:child_process";
import { dataSets } from "../../test/support/calibration.js";
import {
  confounded,
  curves,
  groups,
  LAYOUTS,
  measureClusters,
  normals,
  SINGLE,
  single,
} from "../../test/support/simulations/cluster.js";
import { askR } from "../r.js";

/** One of the data sets that scikit-learn ships. Debian's package belongs to the system's Python. */
function fromScikitLearn(name) {
  const code = `import json, sklearn.datasets as d; x, y = d.load_${name}(return_X_y=True); print(json.dumps({"x": x.tolist(), "labels": y.tolist()}))`;
  for (const python of ["python3", "/usr/bin/python3"]) {
    const { status, stdout } = spawnSync(python, ["-c", code], { encoding: "utf8", maxBuffer: 2 ** 26 });
    if (status === 0) return JSON.parse(stdout);
  }
}

const REAL = {
  iris: () => fromScikitLearn("iris"),
  wine: () => fromScikitLearn("wine"),
  "breast-cancer": () => fromScikitLearn("breast_cancer"),
  digits: () => fromScikitLearn("digits"),
  golub: () => askR({ model: "cluster", dataset: "golub" }),
};

/** k-means and Ward's method must be told the number, so only mclust runs without it. */
const scenario = (name, given, sets) => ({
  name: `cluster-${name}${given ? "-given" : ""}`,
  sets,
  measure: measureClusters,
  peers: given ? "given" : "chosen",
});

const bothWays = (name, sets) => [true, false].map((given) => scenario(name, given, (seed) => sets(given, seed)));

const simulated = (name, design, settings) =>
  bothWays(name, (given, seed) => dataSets(design({ ...settings, given }), 10, seed));

const real = (name, load) =>
  bothWays(name, (given) => {
    const { x, labels } = load() ?? {};
    return x && [{ input: { x, ...(given && { clusters: new Set(labels).size }) }, labels }];
  });

export const scenarios = [
  ...simulated("2-of-150", groups, { n: 60, p: 150, k: 2, shift: 0.6 }),
  ...simulated("4-of-500", groups, { n: 60, p: 500, k: 4, shift: 1.2 }),
  ...simulated("confounded", confounded, { n: 120, p: 500 }),
  ...["sizes", "spreads", "long", "lattice"].flatMap((name) => simulated(name, normals, { parts: LAYOUTS[name] })),
  ...simulated("outliers", normals, { parts: LAYOUTS.triangle, outliers: 12 }),
  ...["moons", "rings"].flatMap((shape) => simulated(shape, curves, { n: 300, shape })),
  ...Object.keys(SINGLE).map((kind) =>
    scenario(`one-${kind}`, false, (seed) => dataSets(single({ n: 150, p: 3, kind }), 20, seed)),
  ),
  ...Object.entries(REAL).flatMap(([name, load]) => real(name, load)),
];
