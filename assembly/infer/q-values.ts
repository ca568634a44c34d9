import { ascendingOrder } from "../linalg/sort";
import { scratchVector, Vector } from "../memory/vector";

/**
 * The least false discovery rate at which Benjamini and Hochberg (1995) reject each hypothesis. `tested` counts
 * all that were searched, and those without a p-value here are taken to have 1.
 */
export function qValues(pValues: Vector, tested: f64): Vector {
  const count = pValues.length;
  const result = scratchVector(count);
  const order = ascendingOrder(pValues, count);
  let least: f64 = 1;
  for (let rank = count; rank > 0; rank--) {
    const k = order[rank - 1];
    least = min(least, pValues[k] * (tested / rank));
    result[k] = least;
  }
  return result;
}
