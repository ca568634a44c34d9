import { cluster, toRows } from "sparsefit";
import { blobs, moons, plantedGroups } from "../../test/support/clusters.js";
import { means } from "../../test/support/plain.js";
import { logSpaced } from "../../test/support/samples.js";

const path = (input) => cluster.path({ ...input, workers: 0 });
const note = ({ fits }) => `from ${fits[0].clusters} clusters to ${fits.at(-1).clusters}`;

/** The peers take centred data, and both sides are given the same graph. */
function withGraph({ x }, k) {
  const center = means(x);
  return {
    x: x.map((row) => row.map((value, j) => value - center[j])),
    edges: toRows(cluster.neighbors({ x, k, phi: 0.5, connect: false })),
  };
}

export const races = [
  {
    name: "cluster-path-sparse",
    target: 100,
    baseline: { peer: "scvxclustr", seconds: 21 },
    input: (seed) => ({
      ...withGraph(plantedGroups(seed, 200, 500), 5),
      gamma1s: logSpaced(12, 0.1, 10).reverse(),
      gamma2: 10,
    }),
    run: path,
    note,
  },
  {
    name: "cluster-path-5000",
    target: 6,
    baseline: { peer: "CCMMR", seconds: 2.9 },
    input: (seed) => ({ ...withGraph(moons(seed, 5000), 10), gamma1s: logSpaced(50, 1e-3, 20).reverse(), gamma2: 0 }),
    run: path,
    note,
  },
];

export const budgets = [
  {
    name: "scale-cluster",
    seconds: 120,
    megabytes: 1000,
    input: (seed) => ({ x: blobs(seed, 100_000, 5, 10, 3).x }),
    run: path,
    note,
  },
  {
    name: "scale-cluster-discover",
    seconds: 30,
    input: (seed) => ({ x: blobs(seed, 10_000, 50, 10, 1).x }),
    run: cluster.discover,
    note: ({ fit, findings }) => `${fit.clusters} clusters of 10, and ${findings.length} features of 50`,
  },
];

export const growth = [
  {
    name: "growth-cluster",
    axis: "rows, from 2,000",
    input: (seed, factor) => ({ x: blobs(seed, 2000 * factor, 5, 10, 3).x }),
    run: path,
  },
];
