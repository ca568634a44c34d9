// The few coordinates in which noise does not swamp the distances between rows.
import type { Matrix } from "../../core/matrix.js";
import { seededRandom } from "../../core/random.js";
import { type Arena, clusterDiscoverWasm } from "../../generated/modules/cluster-discover.js";
import type { Steps } from "../../run/steps.js";
import { withArena, withArenaSteps } from "../../wasm/arena.js";
import { applyScaling, type Scaling } from "../../wasm/moments.js";
import type { Pointer } from "../../wasm/pointer.js";

/** The most components that are kept unasked, and the most columns that are used as they are. */
const MOST = 30;
/** The spare vectors and the steps of the subspace iteration (Halko, Martinsson and Tropp 2011). */
const [SPARE, STEPS] = [10, 8];
/** The second weighting of the columns starts from scores that the first has cleaned. */
const SHARPENINGS = 2;
/** With fewer rows for each column, some hyperplane parts any cloud by a wide gap. */
const ROWS_PER_COLUMN = 10;
/** So few columns say too little of the noise to tell any direction from it. */
const FEW = 5;

export interface Columns {
  medians: Float64Array;
  /** Standard deviations that the most extreme values do not move. Only a constant's is 0. */
  spreads: Float64Array;
  /** The steps that they were rounded to, where that has tied some values, and otherwise 0. */
  steps: Float64Array;
  ranges: Float64Array;
}

export function describeColumns(x: Matrix): Columns {
  const { data } = withArena(clusterDiscoverWasm, (arena) =>
    arena.readMatrix(arena.wasm.describeColumns(arena.matrix(x))),
  );
  const [medians, spreads, steps, ranges] = [0, 1, 2, 3].map((k) => data.slice(k * x.cols, (k + 1) * x.cols));
  return { medians, spreads, steps, ranges };
}

export function scaled(x: Matrix, scaling: Scaling): Matrix {
  return withArena(clusterDiscoverWasm, (arena) => {
    const rows = arena.matrix(x);
    applyScaling(arena, rows, scaling);
    return arena.readMatrix(rows);
  });
}

export function project(x: Matrix, directions: Matrix): Matrix {
  return withArena(clusterDiscoverWasm, (arena) =>
    arena.readMatrix(arena.wasm.projectRows(arena.matrix(x), arena.matrix(directions))),
  );
}

/** A mix of the `directions` that gave `points`, in which those have no long axis. Undefined if they are too few to tell. */
export function spheredDirections(points: Matrix, directions: Matrix): Matrix | undefined {
  if (points.cols === 1 || points.rows < ROWS_PER_COLUMN * points.cols) return undefined;
  return withArena(clusterDiscoverWasm, (arena) => {
    const mixed = arena.matrix(directions);
    arena.wasm.sphereDirections(arena.matrix(points), mixed);
    return arena.readMatrix(mixed);
  });
}

type Reader = (arena: Arena, subspace: Pointer<"Subspace">) => Matrix;

/** Finds the first `count` principal components of x, and returns the directions that `read` makes of them. */
function withSubspace(x: Matrix, count: number, read: Reader): Steps<Matrix> {
  const rank = Math.min(x.rows, x.cols);
  const size = Math.min(count + SPARE, rank);
  // The start is arbitrary, and not a choice that a seed should change.
  const { uniform } = seededRandom(1);
  const start = { rows: size, cols: x.cols, data: new Float64Array(size * x.cols).map(() => uniform() - 0.5) };
  return withArenaSteps(clusterDiscoverWasm, function* (arena) {
    const subspace = arena.wasm.newSubspace(arena.matrix(x), arena.matrix(start));
    // A basis as large as the rank spans everything after one step.
    for (let step = 0; step < (size < rank ? STEPS : 1); step++) {
      arena.wasm.improveSubspace(subspace);
      yield 0;
    }
    return read(arena, subspace);
  });
}

/** The first `count` principal directions of x, which is centred on its medians. */
export function principalDirections(x: Matrix, count: number): Steps<Matrix> {
  return withSubspace(x, count, (arena, subspace) =>
    arena.readMatrix(arena.wasm.principalDirections(subspace, count, 0)),
  );
}

function identity(size: number): Matrix {
  return { rows: size, cols: size, data: new Float64Array(size * size).map((_, k) => Number(k % (size + 1) === 0)) };
}

/**
 * The directions that stand above the noise, and at least `least`. A few columns are kept whole unless most of
 * their directions are plainly noise. x is centred on its medians.
 */
export function* signalDirections(x: Matrix, least: number): Steps<Matrix> {
  const { rows, cols } = x;
  if (cols <= FEW) return identity(cols);
  const most = Math.min(MOST, cols - 2, Math.floor((rows - 1) / 2));
  return yield* withSubspace(x, Math.max(least, most), (arena, subspace) => {
    const { wasm } = arena;
    const found = arena.viewMatrix(wasm.principalDirections(subspace, 0, most)).rows;
    const isotropic = found === 0 && rows >= ROWS_PER_COLUMN * cols;
    if (cols <= MOST && (isotropic || 2 * Math.max(found, least) > cols)) return identity(cols);
    const directions = wasm.principalDirections(subspace, least, most);
    for (let step = 0; step < SHARPENINGS; step++) wasm.sharpenDirections(subspace, directions);
    return arena.readMatrix(directions);
  });
}
