// Columns in very different units.
import { label } from "../core/matrix.js";

/** One penalty cannot serve columns whose standard deviations differ by this factor. */
const WIDE = 100;

/** "the spread of "a" is 300 times that of "b"", if any two columns that vary differ a hundredfold. */
export function unequalSpreads(
  deviations: ArrayLike<number>,
  names: readonly string[] | undefined,
): string | undefined {
  let [least, most] = [-1, -1];
  for (let j = 0; j < deviations.length; j++) {
    if (!(deviations[j] > 0)) continue;
    if (least < 0 || deviations[j] < deviations[least]) least = j;
    if (most < 0 || deviations[j] > deviations[most]) most = j;
  }
  const ratio = deviations[most] / deviations[least];
  if (!(ratio >= WIDE)) return undefined;
  return `column ${label(names, most)} has ${Number(ratio.toPrecision(2))} times the spread of column ${label(names, least)}`;
}
