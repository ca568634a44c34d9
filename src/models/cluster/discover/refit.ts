import { type Matrix, selectRows, withNames } from "../../../core/matrix.js";
import { clusterDiscoverWasm } from "../../../generated/modules/cluster-discover.js";
import { withArena } from "../../../wasm/arena.js";
import type { Finding, Fit } from "../types.js";
import type { Prepared } from "./prepare.js";

/** With the clusters fixed and no penalty, the centroids are their means, which need no iteration. */
export function refit(given: Matrix, data: Prepared, labels: readonly number[], findings: readonly Finding[]): Fit {
  const { x, scales, embedding } = data;
  const clusters = new Set(labels).size;
  return withArena(clusterDiscoverWasm, (arena) => {
    const { wasm } = arena;
    const members = arena.indices(labels);
    const means = arena.readMatrix(wasm.clusterMeans(arena.matrix(given), members, clusters));
    return {
      centroids: withNames(selectRows(means, labels), given.rowNames, given.colNames),
      labels: Int32Array.from(labels),
      clusters,
      features: Int32Array.from(findings, ({ feature }) => feature).sort(),
      ...(scales && { scales }),
      embedding,
      gamma1: 0,
      gamma2: 0,
      status: "converged",
      objective: wasm.withinSquares(arena.matrix(x), members, clusters) / 2,
      gap: 0,
      iterations: 0,
      method: "closed-form",
    };
  });
}
