// Checks that two inputs belong together.
import { InputError } from "./errors.js";
import { type Matrix, shapeOf } from "./matrix.js";

/** Requires `found` entries of `name` to be one for each of `needed` things, such as "rows of x". */
export function requireCount(name: string, found: number, needed: number, things: string): void {
  if (found !== needed)
    throw new InputError(`${name} has ${found} entries, and needs one for each of the ${needed} ${things}.`);
}

/** `reason` completes "… must be 3 × 2". */
export function requireShape(name: string, found: Matrix, rows: number, cols: number, reason: string): void {
  if (found.rows === rows && found.cols === cols) return;
  throw new InputError(`${name} must be ${shapeOf({ rows, cols })} ${reason}, but is ${shapeOf(found)}.`);
}

/** New data with the `count` columns of a fit, in its order: matched by name where both have names. */
export function matchColumns(name: string, x: Matrix, count: number, names: readonly string[] | undefined): Matrix {
  const { rows, colNames } = x;
  if (!names || !colNames || names.every((each, j) => each === colNames[j] && x.cols === count)) {
    if (x.cols !== count) throw new InputError(`${name} has ${x.cols} columns, but the fit was made with ${count}.`);
    return x;
  }
  const position = new Map(colNames.map((each, j) => [each, j]));
  const data = new Float64Array(rows * count);
  for (const [j, each] of names.entries()) {
    const from = position.get(each);
    if (from === undefined) throw new InputError(`${name} has no column "${each}", which the fit was made with.`);
    if (colNames.indexOf(each) !== from || names.indexOf(each) !== j) {
      throw new InputError(`${name} must have the fit's columns in the fit's order, because "${each}" names several.`);
    }
    for (let i = 0; i < rows; i++) data[i * count + j] = x.data[i * x.cols + from];
  }
  return { ...x, cols: count, data, colNames: [...names] };
}
