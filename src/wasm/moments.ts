// Centring and scaling, learnt from one set of rows and applied to any.

import type { Matrix } from "../core/matrix.js";
import type { CovarianceModuleExports, MomentsExports } from "../generated/exports.js";
import type { Arena } from "./arena.js";
import type { Pointer } from "./pointer.js";

export interface Scaling {
  means: Float64Array;
  /** Standard deviations with denominator n, and 1 for a constant column. Absent unless standardising. */
  scales?: Float64Array;
}

/** Centres x in place, and with `standardize` gives its columns unit variance. */
export function learnScaling(arena: Arena<MomentsExports>, x: Pointer<"Matrix">, standardize: boolean): Scaling {
  const { wasm } = arena;
  const means = arena.readVector(wasm.removeMeans(x));
  if (!standardize) return { means };
  const scales = wasm.columnScales(x, wasm.newVector(means.length));
  wasm.divideColumns(x, scales);
  return { means, scales: arena.readVector(scales) };
}

/** Centres and scales x in place, as the rows that `scaling` was learnt from were. */
export function applyScaling(arena: Arena<MomentsExports>, x: Pointer<"Matrix">, { means, scales }: Scaling): void {
  arena.wasm.centerColumns(x, arena.vector(means));
  if (scales) arena.wasm.divideColumns(x, arena.vector(scales));
}

/** XᵀY / n. */
export function crossMoments(
  arena: Arena<Pick<CovarianceModuleExports, "crossMoments">>,
  x: Pointer<"Matrix">,
  y: Pointer<"Matrix">,
): Matrix {
  return arena.scoped(() => {
    const moments = arena.wasm.newMatrix(arena.viewMatrix(x).cols, arena.viewMatrix(y).cols);
    arena.wasm.crossMoments(moments, x, y);
    return arena.readMatrix(moments);
  });
}
