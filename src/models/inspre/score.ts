import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/inspre.js";
import type { Score } from "../../run/model.js";
import type { Weighted } from "./problem.js";
import type { Fit } from "./types.js";

/** Held-out cells. `shifts` and `center` were learnt from the training cells, and cover the genes before the filter. */
interface HeldOutCells {
  criterion: "network" | "inverse";
  sums: Matrix;
  kept: number[];
  shifts: Float64Array;
  center: Float64Array;
}

export type Holdout = { minNonzero: number } & (HeldOutCells | ({ criterion: "effects" } & Weighted));

export interface Scored extends Score {
  /** 1 for each entry of V, off the diagonal, that counts as an edge. */
  support: Uint8Array;
}

function errorOf(arena: Arena, holdout: Holdout): (fit: Fit) => number {
  const { wasm } = arena;
  if (holdout.criterion === "effects") {
    const [r, w] = [arena.matrix(holdout.r), arena.matrix(holdout.w)];
    return (fit) => wasm.inspreEffectsError(arena.matrix(fit.u), r, w);
  }
  const sums = wasm.inspreSums(arena.matrix(holdout.sums));
  wasm.inspreRecenter(sums, arena.vector(holdout.center));
  const [kept, shifts] = [arena.indices(holdout.kept), arena.vector(holdout.shifts)];
  return holdout.criterion === "network"
    ? (fit) => wasm.inspreNetworkError(sums, kept, shifts, arena.matrix(fit.network))
    : (fit) => wasm.inspreInverseError(sums, kept, shifts, arena.matrix(fit.v), arena.matrix(fit.u));
}

export function scorer(arena: Arena, holdout: Holdout): (fit: Fit) => Scored {
  const error = errorOf(arena, holdout);
  return (fit) => {
    const { cols, data } = fit.v;
    const isEdge = (k: number): boolean => k % (cols + 1) !== 0 && Math.abs(data[k]) > holdout.minNonzero;
    return { score: error(fit), support: new Uint8Array(data.length).map((_, k) => Number(isEdge(k))) };
  };
}
