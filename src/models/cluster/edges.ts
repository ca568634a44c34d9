// A graph is a Matrix with the rows [i, j, weight].
import { isObject, type MatrixInput } from "../../core/convert.js";
import { InputError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { matrix } from "../../core/rules.js";
import { atMostOne, type Rule } from "../../core/schema.js";
import { requireCount, requireShape } from "../../core/shapes.js";
import type { DataSettings } from "./problem.js";

export function toEdges(entries: ArrayLike<number>): Matrix {
  return { rows: entries.length / 3, cols: 3, data: Float64Array.from(entries), colNames: ["i", "j", "weight"] };
}

/** The rule for a graph, which may have no edges. */
export function edgeList(): Rule<MatrixInput, Matrix> {
  const rule = matrix({ min: 0 });
  return {
    forms: rule.forms,
    check(value, name) {
      if (isObject(value) && (value.length ?? value.rows) === 0) return toEdges([]);
      const edges = rule.check(value, name);
      requireShape(name, edges, edges.rows, 3, "for rows of [i, j, weight]");
      return edges;
    },
  };
}

/** Requires every edge to join two different rows of the `n`. */
function checkEnds(edges: Matrix, n: number): Matrix {
  const isRow = (end: number): boolean => Number.isInteger(end) && end < n;
  for (let e = 0; e < edges.rows; e++) {
    const [i, j] = [edges.data[3 * e], edges.data[3 * e + 1]];
    if (isRow(i) && isRow(j) && i !== j) continue;
    throw new InputError(
      `edges at row ${e} must join two different rows of x, from 0 to ${n - 1}, but joins ${i} and ${j}.`,
    );
  }
  return edges;
}

/** The pairs of positive weight. */
function edgesOfPairs(weights: Float64Array, n: number): Matrix {
  requireCount("pairWeights", weights.length, (n * (n - 1)) / 2, "pairs of rows");
  const entries: number[] = [];
  for (let i = 0, pair = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++, pair++) if (weights[pair] > 0) entries.push(i, j, weights[pair]);
  }
  return toEdges(entries);
}

/** The graph that the caller gave, if any. */
export function givenGraph(options: DataSettings): Matrix | undefined {
  const { x, edges, pairWeights } = options;
  atMostOne(options, "edges", "pairWeights", "neighbors");
  return edges ? checkEnds(edges, x.rows) : pairWeights && edgesOfPairs(pairWeights, x.rows);
}

/** The edges among the `chosen` of n rows, with their weights times `factor`. */
export function edgesAmong({ data }: Matrix, chosen: readonly number[], n: number, factor: number): Matrix {
  const places = new Int32Array(n).fill(-1);
  for (const [place, i] of chosen.entries()) places[i] = place;
  const entries: number[] = [];
  for (let k = 0; k < data.length; k += 3) {
    const [i, j] = [places[data[k]], places[data[k + 1]]];
    if (i >= 0 && j >= 0) entries.push(i, j, factor * data[k + 2]);
  }
  return toEdges(entries);
}
