// Where the sizes are the cells' totals, a fall in one gene looks like a rise in all the others. The target's own part
// in that is known. Where a few genes make up the totals, those that respond have a part too. Most genes do not respond
// to a given target, so their median shift measures it all, as in the median of ratios (Anders and Huber 2010).

import { quantile, sorted } from "../../linalg/sort";
import { scale } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { newVector } from "../../memory/vector";
import { Design } from "./adjustment";
import { Sums } from "./sums";

/** The median of a target's shifts in the other genes. */
function medianShift(sums: Sums, target: i32): f64 {
  const others = sums.d - 1;
  const shifts = newVector(others);
  for (let j = 0; j < others; j++) shifts[j] = sums.totals.get(target, j + i32(j >= target)) / sums.count(target);
  return quantile(sorted(shifts), 0.5);
}

/** Takes that rise out of adjusted sums of counts, and puts it into E: by the median for swung targets, if `medians`. */
export function inspreMendTotals(sums: Sums, expected: Matrix, design: Matrix, medians: bool): void {
  for (let target = 0; target < sums.d; target++) {
    const start = mark();
    const byMedian = medians && design.get(target, Design.Swung) > 0;
    const rise = byMedian ? medianShift(sums, target) : design.get(target, Design.Displaced);
    if (isFinite(rise)) {
      sums.subtractFromAll(target, newVector(sums.d).fill(rise));
      scale(expected.row(target), Math.exp(rise), sums.d);
    }
    if (byMedian) design.set(target, Design.Centering, Math.PI / 2 / (sums.d - 1));
    release(start);
  }
}
