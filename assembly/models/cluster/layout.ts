// The order in which the solvers hold the rows and the edges. A sweep is quick if the rows that it
// needs are still in cache, and if consecutive edges share no row, so that their updates can overlap.
import { groupByLabel } from "../../linalg/components";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices } from "../../memory/vector";

/** The edges are scattered within runs of this many. */
const RUN = 4096;
const GOLDEN_SECTION = 0.3819660112501051;

function coprime(a: i32, b: i32): bool {
  return b === 0 ? a === 1 : coprime(b, a % b);
}

/** A step that visits all of `length` places, with none near the last few. */
export function longStride(length: i32): i32 {
  let stride = i32(GOLDEN_SECTION * length);
  while (!coprime(stride, length)) stride++;
  return stride;
}

/** Each of the rows' places in a breadth-first order. `edges` has the rows [i, j, w]. */
export function placeRows(edges: Matrix, rows: i32): Indices {
  const places = newIndices(rows).fill(-1);
  const start = mark();
  // Entries 2e and 2e + 1 are the ends of edge e.
  const ends = newIndices(2 * edges.rows);
  for (let k = 0; k < ends.length; k++) ends[k] = i32(edges.get(k >> 1, k & 1));
  const byRow = newIndices(ends.length);
  const starts = groupByLabel(byRow, ends, rows);
  const queue = newIndices(rows);
  for (let next = 0, count = 0, root = 0; next < rows; next++) {
    if (next === count) {
      while (places[root] >= 0) root++;
      places[root] = count;
      queue[count++] = root;
    }
    for (let k = starts[queue[next]]; k < starts[queue[next] + 1]; k++) {
      const neighbor = ends[byRow[k] ^ 1];
      if (places[neighbor] >= 0) continue;
      places[neighbor] = count;
      queue[count++] = neighbor;
    }
  }
  release(start);
  return places;
}

/** The edges by the place of their later end, and then taken at a long stride within each run. */
export function orderEdges(edges: Matrix, places: Indices): Indices {
  const order = newIndices(edges.rows);
  const start = mark();
  const later = newIndices(edges.rows);
  for (let e = 0; e < edges.rows; e++) later[e] = max(places[i32(edges.get(e, 0))], places[i32(edges.get(e, 1))]);
  const sorted = newIndices(edges.rows);
  groupByLabel(sorted, later, places.length);
  for (let first = 0; first < edges.rows; first += RUN) {
    const length = min(RUN, edges.rows - first);
    const stride = longStride(length);
    for (let k = 0, from = 0; k < length; k++, from = (from + stride) % length) order[first + k] = sorted[first + from];
  }
  release(start);
  return order;
}
