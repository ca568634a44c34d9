import { isObject } from "../../core/convert.js";
import { type Matrix, selectRows } from "../../core/matrix.js";
import { matrix, satisfying, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { matchColumns, requireCount, requireShape } from "../../core/shapes.js";
import { clusterWasm } from "../../generated/modules/cluster.js";
import { earlierFit } from "../../run/options.js";
import { finish, type Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { project, scaled } from "./embedding.js";
import { labelledRows } from "./labels.js";
import { type PredictOptions, predictOptions } from "./options.js";
import type { Embedding, Fit } from "./types.js";

/** About a millisecond's worth of differences. */
const BATCH = 2 ** 21;

/** For each row of `from`, the first of the nearest rows of `to`. */
export function nearestRows(from: Matrix, to: Matrix): Steps<Int32Array> {
  const { rows, cols, data } = from;
  const size = Math.ceil(BATCH / to.data.length);
  return withArenaSteps(clusterWasm, function* (arena) {
    const centers = arena.matrix(to);
    const nearest = new Int32Array(rows);
    for (let first = 0; first < rows; first += size) {
      const some = data.subarray(first * cols, (first + size) * cols);
      const batch = { rows: some.length / cols, cols, data: some };
      arena.scoped(() =>
        nearest.set(arena.viewIndices(arena.wasm.clusterNearestCenters(arena.matrix(batch), centers)), first),
      );
      yield 0;
    }
    return nearest;
  });
}

/** `values`, with the chosen rows of a matrix in which only others may be missing. */
function presentRows(values: unknown, name: string, chosen: readonly number[], rows: number): Matrix {
  const all = matrix({ missing: true }).check(values, name);
  requireCount("fit.labels", rows, all.rows, "centroids");
  return matrix().check(selectRows(all, chosen), name);
}

function checkEmbedding(value: unknown, p: number, chosen: readonly number[], rows: number): Embedding {
  const embedding = satisfying<Embedding>("an embedding", isObject).check(value, "fit.embedding");
  const center = vector().check(embedding.center, "fit.embedding.center");
  const directions = matrix().check(embedding.directions, "fit.embedding.directions");
  const points = presentRows(embedding.points, "fit.embedding.points", chosen, rows);
  requireCount("fit.embedding.center", center.length, p, "columns");
  requireShape("fit.embedding.directions", directions, points.cols, p, "to match the fit");
  return { center, directions, points };
}

/**
 * The label of each new row: that of the nearest centroid, on the features that the fit kept. A fit of `discover`,
 * whose clusters may be curved, gives that of the nearest row in its embedding.
 */
export function predict(
  fit: Pick<Fit, "centroids" | "labels" | "scales" | "embedding">,
  input: PredictOptions,
): Int32Array {
  earlierFit<Fit>("centroids").check(fit, "fit");
  const labels = vector({ integer: true }).check(fit.labels, "fit.labels");
  const labelled = labelledRows(labels);
  const members = fit.embedding ? labelled : [...new Map(labelled.map((i) => [labels[i], i])).values()];
  const centers = presentRows(fit.centroids, "fit.centroids", members, labels.length);
  const { cols, data, colNames } = centers;
  const scales = fit.scales ? vector({ above: 0 }).check(fit.scales, "fit.scales") : new Float64Array(cols).fill(1);
  requireCount("fit.scales", scales.length, cols, "columns");
  const x = matchColumns("x", checkOptions(predictOptions, input, "cluster.predict").x, cols, colNames);
  requireMemory(2 * x.data.length + data.length, `Labelling ${x.rows} rows`);
  const labelBy = (from: Matrix, to: Matrix): Int32Array =>
    finish(nearestRows(from, to)).map((k) => labels[members[k]]);

  if (fit.embedding) {
    const { center, directions, points } = checkEmbedding(fit.embedding, cols, members, labels.length);
    return labelBy(project(scaled(x, { means: center, scales }), directions), points);
  }
  // A dropped feature has one value in all centroids, and an infinite scale takes it out of the distance.
  const divisors = scales.map((scale, f) =>
    members.some((_, k) => data[k * cols + f] !== data[f]) ? scale : Infinity,
  );
  const scaling = { means: new Float64Array(cols), scales: divisors };
  return labelBy(scaled(x, scaling), scaled(centers, scaling));
}
