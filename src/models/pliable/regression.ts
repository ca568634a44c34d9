// A fit's predictions.

import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/pliable.js";
import { applyScaling } from "../../wasm/moments.js";
import type { Pointer } from "../../wasm/pointer.js";
import { type Coefficients, pack } from "./layout.js";
import type { Scalings } from "./sample.js";

function loadScaled(arena: Arena, rows: Matrix, means?: Float64Array, scales?: Float64Array): Pointer<"Matrix"> {
  const loaded = arena.matrix(rows);
  if (means) applyScaling(arena, loaded, { means, ...(scales && { scales }) });
  return loaded;
}

export function predictions(arena: Arena, fit: Coefficients & Scalings, x: Matrix, z: Matrix): Pointer<"Matrix"> {
  const { coefficients, intercepts } = pack(fit);
  return arena.wasm.pliablePredict(
    loadScaled(arena, x, fit.means, fit.scales),
    loadScaled(arena, z, fit.zMeans, fit.zScales),
    arena.matrix(coefficients),
    arena.matrix(intercepts),
  );
}
