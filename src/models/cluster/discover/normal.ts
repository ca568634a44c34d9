// Whether the clusters that were asked for are any tighter than slices of one normal distribution (Liu et al. 2008).
import { type Matrix, selectRows } from "../../../core/matrix.js";
import type { Random } from "../../../core/random.js";
import { clusterDiscoverWasm } from "../../../generated/modules/cluster-discover.js";
import { inferenceWasm } from "../../../generated/modules/inference.js";
import type { Steps } from "../../../run/steps.js";
import { withArena } from "../../../wasm/arena.js";
import { learnScaling } from "../../../wasm/moments.js";
import { kMeans } from "./round.js";

const DRAWS = 20;
const MAX_ROWS = 1000;

/** The log of the share of the sum of squares that k-means leaves within its clusters. */
function* looseness(points: Matrix, clusters: number, random: Random): Steps<number> {
  const labels = yield* kMeans(points, clusters, random);
  return withArena(clusterDiscoverWasm, (arena) => {
    const { wasm } = arena;
    const x = arena.matrix(points);
    const total = wasm.withinSquares(x, wasm.newIndices(points.rows), 1);
    return Math.log(wasm.withinSquares(x, arena.indices(labels), clusters) / total);
  });
}

/** Normal rows with the covariance of `points`. */
function normalTwin(points: Matrix, random: Random): Matrix {
  return withArena(clusterDiscoverWasm, (arena) => {
    const x = arena.matrix(points);
    learnScaling(arena, x, false);
    const normals = arena.matrix({ ...points, data: points.data.map(random.normal) });
    return arena.readMatrix(arena.wasm.correlateLike(normals, x));
  });
}

/** A p-value, from Student's interval for one more draw. */
export function* testNormal(all: Matrix, clusters: number, random: Random): Steps<number> {
  const points = all.rows > MAX_ROWS ? selectRows(all, random.permutation(all.rows).slice(0, MAX_ROWS)) : all;
  const draws: number[] = [];
  while (draws.length < DRAWS) draws.push(yield* looseness(normalTwin(points, random), clusters, random));
  const mean = draws.reduce((sum, each) => sum + each) / DRAWS;
  const variance = draws.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (DRAWS - 1);
  const t = (mean - (yield* looseness(points, clusters, random))) / Math.sqrt(variance * (1 + 1 / DRAWS));
  return t > 0 ? withArena(inferenceWasm, ({ wasm }) => wasm.studentTails(t, DRAWS - 1)) / 2 : 1;
}
