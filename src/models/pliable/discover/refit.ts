import type { Found } from "../../../discover/products/index.js";
import { unpack } from "../layout.js";
import type { Problem } from "../problem.js";
import type { Fit } from "../types.js";

/** The least-squares fit of the findings and of the modifiers' own effects, as an ordinary fit to centred columns. */
export function refit({ variables, effects, outcome }: Found, problem: Problem): Fit {
  const { x, z, y, tree, standardize } = problem;
  const [p, m] = [x.cols, z.cols + 1];
  const coefficients = { rows: p, cols: y.cols * m, data: new Float64Array(p * y.cols * m) };
  const intercepts = { rows: y.cols, cols: m, data: new Float64Array(y.cols * m) };
  const place = (column: number): number => (column === 0 ? 0 : column - p);
  for (const [d, own] of effects.entries()) {
    for (const { a, b, estimate } of own) {
      const value = standardize ? estimate * variables[a].scale * variables[b].scale : estimate;
      if (a === 0 || a > p) intercepts.data[d * m + place(a)] = value;
      else coefficients.data[((a - 1) * y.cols + d) * m + place(b)] = value;
    }
  }
  const [means, scales] = (["mean", "scale"] as const).map((key) => Float64Array.from(variables, (each) => each[key]));
  return {
    ...unpack({ coefficients, intercepts }, problem),
    tree,
    means: means.slice(1, p + 1),
    zMeans: means.slice(p + 1),
    ...(standardize && { scales: scales.slice(1, p + 1), zScales: scales.slice(p + 1) }),
    lambda: 0,
    alpha: 1,
    treePenalty: 0,
    leafPenalty: 0,
    ...outcome,
  };
}
