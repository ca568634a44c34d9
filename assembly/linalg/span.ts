import { Matrix } from "../memory/matrix";
import { Indices, newIndices } from "../memory/vector";
import { Basis } from "./basis";
import { removeMeans } from "./moments";
import { transposed } from "./select";

/** For each column, 1 if it is a combination of a constant and the columns before it. X is centred in place. */
export function dependentColumns(x: Matrix): Indices {
  removeMeans(x);
  const columns = transposed(x);
  const basis = new Basis(x.rows, x.cols);
  const flags = newIndices(x.cols);
  for (let j = 0; j < x.cols; j++) {
    const rank = basis.rows.rows;
    basis.add(columns.row(j));
    flags[j] = i32(basis.rows.rows === rank);
  }
  return flags;
}
