import { InputError } from "./errors.js";
import { label, type Matrix } from "./matrix.js";

/** Sums of squared products of three such numbers stay within a double's range. */
const LARGEST = 1e50;
/** A column that is standardised first needs only its variance to. */
const LARGEST_STANDARDIZED = 1e150;

/** Refuses a column whose size or spread would overflow or underflow in a model of products. */
export function requireModerateUnits(name: string, x: Matrix, standardized = false): void {
  const { rows, cols, data } = x;
  const limit = standardized ? LARGEST_STANDARDIZED : LARGEST;
  const spreads = new Float64Array(cols);
  for (let i = 1; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      const distance = Math.abs(data[i * cols + j] - data[j]);
      if (distance > spreads[j]) spreads[j] = distance;
    }
  }
  for (const [j, spread] of spreads.entries()) {
    const size = Math.max(spread, Math.abs(data[j]));
    const tiny = (spread || size || 1) < 1 / limit;
    if (size <= limit && !tiny) continue;
    throw new InputError(
      `${name} at column ${label(x.colNames, j)} is on a scale of ${(tiny ? spread || size : size).toExponential(0)}, ` +
        `and needs one between ${(1 / limit).toExponential(0)} and ${limit}. Use other units.`,
    );
  }
}
