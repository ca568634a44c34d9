import { InputError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { requireModerateUnits } from "../../core/units.js";
import { clusterWasm } from "../../generated/modules/cluster.js";
import { finish, type Steps } from "../../run/steps.js";
import { withArena, withArenaSteps } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { toEdges } from "./edges.js";
import { describeColumns, principalDirections, project, scaled, signalDirections } from "./embedding.js";
import { type graphOptions, type NeighborsOptions, neighborsOptions } from "./options.js";
import { UsedRows } from "./rows.js";

export type GraphSettings = Checked<typeof graphOptions>;

export interface Links {
  /** The rows [i, j, squared distance]. */
  links: Matrix;
  /** The squared distance from each row to the furthest of its neighbours. */
  reaches: Float64Array;
}

const DEFAULT_PHI = 0.5;
/** The default phi leaves no weight below exp(−4), because a row held more lightly than that fuses last of all. */
const MAX_DEFAULT_DECAY = 4;
/** With local weights, the furthest of a row's neighbours weighs a twentieth of the nearest that could be. */
const LOCAL_PHI = 3;
/** An edge counts as no longer than this many times the spacing at its ends. */
const MAX_STRETCH = 1.5;
/** No weight underflows, whatever phi is given. */
const MIN_WEIGHT = 1e-100;

/** The graph whose weights are exp(−decay). */
function weigh({ data }: Matrix, decay: (square: number, i: number, j: number) => number): Matrix {
  const edges = toEdges(data);
  for (let k = 0; k < data.length; k += 3) edges.data[k + 2] = decay(data[k + 2], data[k], data[k + 1]);
  withArena(clusterWasm, (arena) => {
    const loaded = arena.matrix(edges);
    arena.wasm.clusterWeigh(loaded, MIN_WEIGHT);
    edges.data.set(arena.viewMatrix(loaded).data);
  });
  return edges;
}

/** An edge that joins two pieces counts as no longer than the longest link between neighbours. */
function globalWeights({ links, reaches }: Links, p: number, phi: number | undefined): Matrix {
  const longest = reaches.reduce((a, b) => Math.max(a, b));
  const rate = phi === undefined ? Math.min(DEFAULT_PHI / p, MAX_DEFAULT_DECAY / longest) : phi / p;
  return weigh(links, (square) => rate * Math.min(square, longest));
}

/** The local scaling of Zelnik-Manor and Perona (2004). */
export function localWeights({ links, reaches }: Links, phi = LOCAL_PHI): Matrix {
  const stretch = (square: number, i: number, j: number): number =>
    square && square / Math.sqrt(reaches[i]) / Math.sqrt(reaches[j]);
  return weigh(links, (square, i, j) => phi * Math.min(stretch(square, i, j), MAX_STRETCH ** 2));
}

/** There must be two rows. */
export function nearestLinks(points: Matrix, k: number, connect: boolean): Steps<Links> {
  return withArenaSteps(clusterWasm, function* (arena) {
    const { wasm } = arena;
    const search = wasm.clusterNeighborSearch(arena.matrix(points), Math.min(k, points.rows - 1), connect);
    while (wasm.clusterAdvanceSearch(search)) yield 0;
    return {
      links: arena.readMatrix(wasm.clusterLinks(search)),
      reaches: arena.readVector(wasm.clusterReaches(search)),
    };
  });
}

/** The rows are not centred, which would round distances that tie. */
function inUnitVariance(x: Matrix): Matrix {
  return withArena(clusterWasm, (arena) => {
    const { wasm } = arena;
    const rows = arena.matrix(x);
    wasm.divideColumns(rows, wasm.columnScales(rows, wasm.columnMeans(rows)));
    return arena.readMatrix(rows);
  });
}

function* onComponents(x: Matrix, components: number | "auto"): Steps<Matrix> {
  if (components !== "auto" && components > x.cols)
    throw new InputError(`components must be at most the number of columns, ${x.cols}, but is ${components}.`);
  const centered = scaled(x, { means: describeColumns(x).medians });
  const directions = components === "auto" ? signalDirections(centered, 1) : principalDirections(centered, components);
  return project(centered, yield* directions);
}

export function* neighborEdges(x: Matrix, standardize: boolean, settings: GraphSettings): Steps<Matrix> {
  const { k, phi, connect, weights, components } = settings;
  requireMemory(2 * x.data.length + 10 * x.rows * Math.min(k + 1, x.rows), `A graph of ${x.rows} rows`);
  if (x.rows === 1) return toEdges([]);
  const columns = standardize ? inUnitVariance(x) : x;
  const points = components ? yield* onComponents(columns, components) : columns;
  const links = yield* nearestLinks(points, k, connect);
  return weights === "local" ? localWeights(links, phi) : globalWeights(links, points.cols, phi);
}

/**
 * The graph that links each row to its k nearest, as rows [i, j, weight] with i < j, in dictionary
 * order. The search is exact, and of equally near rows it takes the first.
 */
export function neighbors(input: NeighborsOptions): Matrix {
  const options = checkOptions(neighborsOptions, input, "cluster.neighbors");
  const used = new UsedRows(options);
  requireModerateUnits("x", used.x, options.standardize);
  return used.restoreEnds(finish(neighborEdges(used.x, options.standardize, options)));
}
