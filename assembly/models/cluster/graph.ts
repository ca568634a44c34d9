import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { orderEdges, placeRows } from "./layout";

/** The edges and their difference operator D, in the solvers' order of rows and edges. */
export class Graph {
  readonly size: i32;
  readonly from: Indices;
  readonly to: Indices;
  readonly weights: Vector;
  /** Where each of the caller's rows is held. */
  readonly places: Indices;
  /** Which of the caller's edges each one is. */
  readonly origins: Indices;
  /** The number of edges at each row. */
  readonly degrees: Vector;

  /** `edges` has the rows [i, j, w]. */
  constructor(edges: Matrix, rows: i32) {
    const size = edges.rows;
    this.size = size;
    this.from = newIndices(size);
    this.to = newIndices(size);
    this.weights = newVector(size);
    this.degrees = newVector(rows);
    const places = placeRows(edges, rows);
    this.places = places;
    this.origins = orderEdges(edges, places);
    for (let e = 0; e < size; e++) {
      this.from[e] = places[i32(edges.get(this.origins[e], 0))];
      this.to[e] = places[i32(edges.get(this.origins[e], 1))];
      this.weights[e] = edges.get(this.origins[e], 2);
      this.degrees[this.from[e]] += 1;
      this.degrees[this.to[e]] += 1;
    }
  }

  /** V ← DA, for padded rows. */
  differences(v: Matrix, a: Matrix): void {
    const bytes = usize(a.cols) << 3;
    for (let e = 0, row = v.data; e < this.size; e++, row += bytes) {
      const head = a.row(this.from[e]);
      const tail = a.row(this.to[e]);
      for (let k: usize = 0; k < bytes; k += 16)
        v128.store(row + k, f64x2.sub(v128.load(head + k), v128.load(tail + k)));
    }
  }

  /** A ← A + α DᵀV, for padded rows. */
  addDivergence(a: Matrix, alpha: f64, v: Matrix): void {
    const bytes = usize(a.cols) << 3;
    const factor = f64x2.splat(alpha);
    const from = this.from;
    const to = this.to;
    for (let e = 0, row = v.data, rows = a.data; e < from.length; e++) {
      let head = rows + usize(from[e]) * bytes;
      let tail = rows + usize(to[e]) * bytes;
      for (const end = row + bytes; row < end; row += 16, head += 16, tail += 16) {
        const flow = f64x2.mul(factor, v128.load(row));
        v128.store(head, f64x2.add(v128.load(head), flow));
        v128.store(tail, f64x2.sub(v128.load(tail), flow));
      }
    }
  }
}
