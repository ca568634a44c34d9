// The graph of nearest neighbours. The first round links each row to its k nearest. Each later round
// links every piece of the graph to the nearest other piece (Borůvka), which at least halves their number.
import { Components, groupByLabel } from "../../../linalg/components";
import { Matrix, newMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, sequence, Vector } from "../../../memory/vector";
import { Scan, Shortlists } from "./shortlists";
import { Tiles } from "./tiles";
import { Tree } from "./tree";

export class NeighborSearch {
  private readonly scan: Scan;
  private readonly pieces: Components;
  private lists: Shortlists;
  private part: i32 = 0;
  private readonly lower: Indices;
  private readonly upper: Indices;
  private readonly squares: Vector;
  private count: i32 = 0;
  /** The squared distance from each row to the furthest of its neighbours. */
  readonly reaches: Vector;

  /** 1 ≤ k < the number of rows. */
  constructor(
    private readonly x: Matrix,
    k: i32,
    private readonly connect: bool,
  ) {
    const n = x.rows;
    // A tree prunes little unless it is deep enough to cut every side.
    this.scan = x.cols <= max(4, 30 - clz(n)) ? changetype<Scan>(new Tree(x)) : changetype<Scan>(new Tiles(x));
    this.pieces = new Components(n);
    this.lists = new Shortlists(sequence(n), n, k);
    this.lower = newIndices(n * (k + 1));
    this.upper = newIndices(n * (k + 1));
    this.squares = newVector(n * (k + 1));
    this.reaches = newVector(n);
  }

  /** Does a little of the work. Returns whether any is left. */
  advance(): bool {
    if (this.scan.advance(this.lists, this.part++)) return true;
    this.keepLinks(this.count === 0);
    if (!this.connect || this.pieces.count === 1) return false;
    this.lists = new Shortlists(this.pieces.label(this.lists.groups), this.pieces.count, 1);
    this.part = 0;
    return true;
  }

  private keepLinks(neighbors: bool): void {
    const lists = this.lists;
    for (let slot = 0; slot < lists.to.length; slot++) {
      const i = lists.from[slot];
      const j = lists.to[slot];
      const square = lists.squares[slot];
      const joined = this.pieces.join(i, j);
      if (neighbors) this.reaches[i] = square;
      // Of two rows that list each other, the lower keeps the edge.
      if (neighbors ? j < i && !comesAfter(lists, j, i, square) : !joined) continue;
      this.lower[this.count] = min(i, j);
      this.upper[this.count] = max(i, j);
      this.squares[this.count++] = square;
    }
  }

  /** The rows [i, j, squared distance], with i < j, in dictionary order. */
  edges(): Matrix {
    const byUpper = this.sorted(sequence(this.count), this.upper);
    const order = this.sorted(byUpper, this.lower);
    const edges = newMatrix(this.count, 3);
    for (let e = 0; e < this.count; e++) {
      edges.set(e, 0, this.lower[order[e]]);
      edges.set(e, 1, this.upper[order[e]]);
      edges.set(e, 2, this.squares[order[e]]);
    }
    return edges;
  }

  /** `order`, sorted stably by one end. */
  private sorted(order: Indices, ends: Indices): Indices {
    const keys = newIndices(this.count);
    const sorted = newIndices(this.count);
    for (let e = 0; e < this.count; e++) keys[e] = ends[order[e]];
    groupByLabel(sorted, keys, this.x.rows);
    for (let e = 0; e < this.count; e++) sorted[e] = order[sorted[e]];
    return sorted;
  }
}

/** Whether row j is too far to be among the neighbours of row i. */
function comesAfter(lists: Shortlists, i: i32, j: i32, square: f64): bool {
  const last = lists.last(i);
  return lists.to[last] !== j && !lists.precedes(last, i, j, square);
}
