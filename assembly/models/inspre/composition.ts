// Where a few genes make up the cells' totals, a fall in one looks like a rise in all the others. Most genes do not
// respond to a given target, so their median shift measures that, as in the median of ratios (Anders and Huber 2010).
import { ascendingOrder } from "../../linalg/sort";
import { scale } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { Indices, newVector } from "../../memory/vector";
import { Design } from "./adjustment";
import { Sums } from "./sums";

/** For each of `targets`, makes the median of its shifts in the other genes zero, in adjusted sums of counts and in E. */
export function inspreCenterOnMedians(sums: Sums, expected: Matrix, design: Matrix, targets: Indices): void {
  const others = sums.d - 1;
  for (let k = 0; k < targets.length; k++) {
    const target = targets[k];
    const start = mark();
    const shifts = newVector(others);
    for (let j = 0; j < others; j++) shifts[j] = sums.totals.get(target, j + i32(j >= target)) / sums.count(target);
    const order = ascendingOrder(shifts, others);
    const median = 0.5 * (shifts[order[(others - 1) >> 1]] + shifts[order[others >> 1]]);
    sums.subtractFromAll(target, newVector(sums.d).fill(median));
    scale(expected.row(target), Math.exp(median), sums.d);
    design.set(target, Design.Centering, Math.PI / 2 / others);
    release(start);
  }
}
