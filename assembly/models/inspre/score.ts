// Mean squared errors on held-out cells, from their sums about the training controls' means. `kept`
// lists the fit's genes among those of the sums, and `shifts` holds the training knock-downs bᵢ.
import { multiply, PLAIN } from "../../linalg/product";
import { gatherSquare } from "../../linalg/rearrange";
import { axpy, dot, scale } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, Vector } from "../../memory/vector";
import { Sums } from "./sums";

function keptPart(a: Matrix, kept: Indices): Matrix {
  const part = scratchMatrix(kept.length, kept.length);
  gatherSquare(part, a, kept);
  return part;
}

/** The mean of (x − xG − bᵢeᵢ)², where i is the cell's target; a control has no shift. It overwrites G. */
export function inspreNetworkError(heldOut: Sums, kept: Indices, shifts: Vector, g: Matrix): f64 {
  const d = kept.length;
  scale(g.data, -1, g.size);
  for (let i = 0; i < d; i++) g.add(i, i, 1);
  const gram = keptPart(heldOut.controlGram, kept);
  const work = keptPart(heldOut.targetGram, kept);
  axpy(gram.data, 1, work.data, gram.size);
  multiply(work, gram, g, PLAIN);
  let error = dot(work.data, g.data, g.size);
  for (let i = 0; i < d; i++) {
    const shift = shifts[kept[i]];
    error += heldOut.count(kept[i]) * shift * shift;
    for (let j = 0; j < d; j++) error -= 2 * shift * heldOut.totals.get(kept[i], kept[j]) * g.get(j, i);
  }
  let cells = heldOut.controls;
  for (let i = 0; i < heldOut.d; i++) cells += heldOut.count(i);
  return error / (cells * d);
}

/** The mean of (x − bᵢeᵢ(I − G)⁻¹)² over the targeted cells, where (I − G)⁻¹ = diag(V) U. */
export function inspreInverseError(heldOut: Sums, kept: Indices, shifts: Vector, v: Matrix, u: Matrix): f64 {
  let error: f64 = 0;
  let cells: f64 = 0;
  for (let i = 0; i < kept.length; i++) {
    const target = kept[i];
    const count = heldOut.count(target);
    cells += count;
    for (let j = 0; j < kept.length; j++) {
      const mean = shifts[target] * v.get(i, i) * u.get(i, j);
      error += heldOut.squares.get(target, kept[j]) + mean * (count * mean - 2 * heldOut.totals.get(target, kept[j]));
    }
  }
  return error / (cells * kept.length);
}
