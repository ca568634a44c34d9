import { selectRows } from "../../core/matrix.js";
import { matrix, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { matchColumns, requireCount } from "../../core/shapes.js";
import { clusterWasm } from "../../generated/modules/cluster.js";
import { earlierFit } from "../../run/options.js";
import { withArena } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { type PredictOptions, predictOptions } from "./options.js";
import type { Fit } from "./types.js";

/** The label of each new row: that of the nearest centroid, on the features that the fit kept. */
export function predict(fit: Pick<Fit, "centroids" | "labels" | "scales">, input: PredictOptions): Int32Array {
  const centroids = matrix().check(earlierFit<Fit>("centroids").check(fit, "fit").centroids, "fit.centroids");
  const { rows, cols, data, colNames } = centroids;
  const labels = vector({ integer: true }).check(fit.labels, "fit.labels");
  requireCount("fit.labels", labels.length, rows, "centroids");
  const scales = fit.scales ? vector({ above: 0 }).check(fit.scales, "fit.scales") : new Float64Array(cols).fill(1);
  requireCount("fit.scales", scales.length, cols, "columns");
  const x = matchColumns("x", checkOptions(predictOptions, input, "cluster.predict").x, cols, colNames);
  requireMemory(x.data.length + data.length, `Labelling ${x.rows} rows`);

  const members = [...new Map(Array.from(labels, (label, i) => [label, i])).values()];
  const centers = selectRows(centroids, members);
  // A dropped feature has one value in all centroids, and an infinite scale takes it out of the distance.
  const divisors = scales.map((scale, f) => (members.some((i) => data[i * cols + f] !== data[f]) ? scale : Infinity));
  return withArena(clusterWasm, (arena) => {
    const [from, to] = [x, centers].map((each) => arena.matrix(each));
    for (const each of [from, to]) arena.wasm.divideColumns(each, arena.vector(divisors));
    return arena.readIndices(arena.wasm.clusterNearestCenters(from, to)).map((c) => labels[members[c]]);
  });
}
