import { Matrix } from "../../memory/matrix";
import { Indices } from "../../memory/vector";

/** Welford's update of row k, which is [count, mean, sum of squares about the mean]. */
function addValue(moments: Matrix, k: i32, value: f64): void {
  const before = value - moments.get(k, 1);
  moments.add(k, 0, 1);
  moments.add(k, 1, before / moments.get(k, 0));
  moments.add(k, 2, before * (value - moments.get(k, 1)));
}

/**
 * Adds each cell to the moments of its guide, in that guide's gene. A control has the guide after the
 * last, and adds to one further row for each gene. A cell whose guide is negative is skipped.
 */
export function inspreTallyGuides(moments: Matrix, block: Matrix, guides: Indices, genes: Indices): void {
  for (let i = 0; i < block.rows; i++) {
    const guide = guides[i];
    if (guide === genes.length) for (let j = 0; j < block.cols; j++) addValue(moments, guide + j, block.get(i, j));
    else if (guide >= 0) addValue(moments, guide, block.get(i, genes[guide]));
  }
}
