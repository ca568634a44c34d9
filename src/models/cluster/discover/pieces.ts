// The path of convex clustering nominates pieces: the smallest clusters of some size that form along it.
import { type Matrix, selectRows } from "../../../core/matrix.js";
import { clusterWasm } from "../../../generated/modules/cluster.js";
import { defaultControl } from "../../../run/solve.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import { Engine } from "../engine.js";
import { encode, membersOf } from "../labels.js";
import { nearestRows } from "../predict.js";
import type { Core } from "./prepare.js";

/** γ₁ starts at this share of what a typical edge needs to close, and grows by this factor. */
const [START, GROWTH] = [0.5, 1.25];
/** The path ends once this share of the rows are in clusters of some size, or after this many steps. */
const [COVERED, MAX_STEPS] = [0.9, 60];
/** A nomination needs no close solution. */
const TOLERANCE = 1e-4;
const NONE = -1;

/** A cluster that holds no piece becomes one, named by its first row. One that holds a single piece extends it. */
function extend(pieces: Int32Array, cluster: readonly number[]): void {
  const held = new Set(cluster.map((i) => pieces[i]));
  held.delete(NONE);
  const [piece = cluster[0]] = held;
  if (held.size <= 1) for (const i of cluster) pieces[i] = piece;
}

/** An edge closes at a γ₁ in proportion to its length. With these weights, sparse clusters form when dense ones do. */
function evenedOut(edges: Matrix, reaches: Float64Array): Matrix {
  const { data } = edges;
  const spacing = (k: number): number => (reaches[data[k - 2]] * reaches[data[k - 1]]) ** 0.25;
  return { ...edges, data: data.map((value, k) => (k % 3 < 2 ? value : value * spacing(k))) };
}

/** Labels the points by pieces of at least `least`. Each point that joined none goes with the nearest that did. */
export function* nominatePieces({ points, reaches }: Core, graph: Matrix, least: number): Steps<number[]> {
  const edges = evenedOut(graph, reaches);
  const pieces = new Int32Array(points.rows).fill(NONE);
  const control = { ...defaultControl(), tolerance: TOLERANCE };
  yield* withArenaSteps(clusterWasm, function* (arena) {
    const engine = new Engine(arena, { x: points, standardize: false, edges, step: Infinity, settles: false }, control);
    const first = START * engine.typicalFusion();
    for (let step = 0, covered = 0; first > 0 && step < MAX_STEPS && covered < COVERED * points.rows; step++) {
      yield* engine.solve(first * GROWTH ** step, 0, [], control);
      const clusters = membersOf(engine.grouping().labels).filter(({ length }) => length >= least);
      for (const cluster of clusters) extend(pieces, cluster);
      covered = clusters.reduce((rows, { length }) => rows + length, 0);
    }
  });
  const placed = Array.from(pieces.keys()).filter((i) => pieces[i] !== NONE);
  if (placed.length === 0) return Array.from(pieces, () => 0);
  const loose = Array.from(pieces.keys()).filter((i) => pieces[i] === NONE);
  const nearest = yield* nearestRows(selectRows(points, loose), selectRows(points, placed));
  for (const [k, i] of loose.entries()) pieces[i] = pieces[placed[nearest[k]]];
  return encode(pieces);
}
