import { type Matrix, withNames } from "../../core/matrix.js";

/** (0, 1), (0, 2), …, (1, 2), …. */
export function pairsOf(groups: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let j = 0; j < groups; j++) for (let l = j + 1; l < groups; l++) pairs.push([j, l]);
  return pairs;
}

/** Rows × pairs, from each pair's two entries in a matrix of rows × groups. */
export function mapPairs(matrix: Matrix, entry: (first: number, second: number) => number): Matrix {
  const { rows, cols, rowNames, colNames } = matrix;
  const pairs = pairsOf(cols);
  const data = new Float64Array(rows * pairs.length);
  for (const [k, [j, l]] of pairs.entries()) {
    for (let i = 0; i < rows; i++)
      data[i * pairs.length + k] = entry(matrix.data[i * cols + j], matrix.data[i * cols + l]);
  }
  const names = colNames && pairs.map(([j, l]) => `${colNames[j]}-${colNames[l]}`);
  return withNames({ rows, cols: pairs.length, data }, rowNames, names);
}
