import { InputError } from "../../core/errors.js";
import { label, type Matrix } from "../../core/matrix.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { finish, type Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/loader.js";
import { toEdges } from "./edges.js";
import { type graphOptions, type NeighborsOptions, neighborsOptions } from "./options.js";

export type GraphSettings = Checked<typeof graphOptions>;

const DEFAULT_PHI = 0.5;
/** The default phi leaves no weight below exp(−4), because a row held more lightly than that fuses last of all. */
const MAX_DEFAULT_DECAY = 4;
/** No weight underflows, whatever phi is given. */
const MIN_WEIGHT = 1e-100;
/** The range of spreads whose squares, summed, are far from overflow and underflow. */
const [MIN_SPREAD, MAX_SPREAD] = [1e-120, 1e120];

/** Refuses data whose squared distances cannot be held. */
export function checkUnits({ rows, cols, data, colNames }: Matrix): void {
  let [spread, widest] = [0, 0];
  for (let i = 1; i < rows; i++) {
    for (let f = 0; f < cols; f++) {
      const distance = Math.abs(data[i * cols + f] - data[f]);
      if (distance > spread) [spread, widest] = [distance, f];
    }
  }
  if (spread === 0 || (spread >= MIN_SPREAD && spread <= MAX_SPREAD)) return;
  const remedy = `Rescale it to vary by between ${MIN_SPREAD} and ${MAX_SPREAD}.`;
  throw new InputError(`x varies by ${spread} at column ${label(colNames, widest)}, its widest. ${remedy}`);
}

/** Turns squared distances into weights. An edge that joins two pieces weighs as much as the `longest` link, at least. */
function weigh(links: Float64Array, longest: number, phi: number | undefined, p: number): Matrix {
  const rate = phi === undefined ? Math.min(DEFAULT_PHI / p, MAX_DEFAULT_DECAY / longest) : phi / p;
  for (let k = 2; k < links.length; k += 3) {
    links[k] = Math.max(Math.exp(-rate * Math.min(links[k], longest)), MIN_WEIGHT);
  }
  return toEdges(links);
}

export function neighborEdges(x: Matrix, standardize: boolean, { k, phi, connect }: GraphSettings): Steps<Matrix> {
  return withArenaSteps(function* (arena) {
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

/** The most edges that the graph of n rows can have. */
export function mostEdges(n: number, { k }: GraphSettings): number {
  return n * Math.min(k + 1, n);
}

/**
 * The graph that links each row to its k nearest, as rows [i, j, weight] with i < j, in dictionary
 * order. The search is exact, and of equally near rows it takes the first.
 */
export function neighbors(input: NeighborsOptions): Matrix {
  const options = checkOptions(neighborsOptions, input, "cluster.neighbors");
  const { x } = options;
  requireMemory(3 * x.data.length + 10 * mostEdges(x.rows, options), `A graph of ${x.rows} rows`);
  checkUnits(x);
  return finish(neighborEdges(x, options.standardize, options));
}
