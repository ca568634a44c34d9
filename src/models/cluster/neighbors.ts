import type { Matrix } from "../../core/matrix.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { requireModerateUnits } from "../../core/units.js";
import { clusterWasm } from "../../generated/modules/cluster.js";
import { finish, type Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { toEdges } from "./edges.js";
import { type graphOptions, type NeighborsOptions, neighborsOptions } from "./options.js";

export type GraphSettings = Checked<typeof graphOptions>;

const DEFAULT_PHI = 0.5;
/** The default phi leaves no weight below exp(−4), because a row held more lightly than that fuses last of all. */
const MAX_DEFAULT_DECAY = 4;
/** No weight underflows, whatever phi is given. */
const MIN_WEIGHT = 1e-100;

/** Turns squared distances into weights. An edge that joins two pieces counts as no longer than the `longest` link. */
function weigh(links: Float64Array, longest: number, phi: number | undefined, p: number): Matrix {
  const rate = phi === undefined ? Math.min(DEFAULT_PHI / p, MAX_DEFAULT_DECAY / longest) : phi / p;
  for (let k = 2; k < links.length; k += 3) {
    links[k] = Math.max(Math.exp(-rate * Math.min(links[k], longest)), MIN_WEIGHT);
  }
  return toEdges(links);
}

export function neighborEdges(x: Matrix, standardize: boolean, { k, phi, connect }: GraphSettings): Steps<Matrix> {
  requireMemory(2 * x.data.length + 10 * x.rows * Math.min(k + 1, x.rows), `A graph of ${x.rows} rows`);
  return withArenaSteps(clusterWasm, function* (arena) {
    if (x.rows === 1) return toEdges([]);
    const { wasm } = arena;
    // The rows are not centred, which would round distances that tie.
    const rows = arena.matrix(x);
    if (standardize) wasm.divideColumns(rows, wasm.columnScales(rows, wasm.columnMeans(rows)));
    const search = wasm.clusterNeighborSearch(rows, Math.min(k, x.rows - 1), connect);
    while (wasm.clusterAdvanceSearch(search)) yield 0;
    return weigh(arena.viewMatrix(wasm.clusterLinks(search)).data, wasm.clusterLongestLink(search), phi, x.cols);
  });
}

/**
 * The graph that links each row to its k nearest, as rows [i, j, weight] with i < j, in dictionary
 * order. The search is exact, and of equally near rows it takes the first.
 */
export function neighbors(input: NeighborsOptions): Matrix {
  const options = checkOptions(neighborsOptions, input, "cluster.neighbors");
  const { x, standardize } = options;
  requireModerateUnits("x", x, standardize);
  return finish(neighborEdges(x, standardize, options));
}
