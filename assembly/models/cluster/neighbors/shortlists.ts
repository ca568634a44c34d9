import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";

/**
 * For each group of rows, its k shortest links to rows of other groups, in order. Group g has the
 * slots from g·k. Of equally long links, the one to the lower row comes first, then the one from it.
 */
export class Shortlists {
  readonly squares: Vector;
  readonly from: Indices;
  readonly to: Indices;

  constructor(
    readonly groups: Indices,
    count: i32,
    readonly k: i32,
  ) {
    this.squares = newVector(count * k).fill(Infinity);
    this.from = newIndices(count * k);
    this.to = newIndices(count * k);
  }

  /** The slot of the longest link that row i's group has kept. */
  @inline last(i: i32): i32 {
    return (this.groups[i] + 1) * this.k - 1;
  }

  /** Whether a link would come before the one in `slot`. */
  precedes(slot: i32, i: i32, j: i32, square: f64): bool {
    if (square !== this.squares[slot]) return square < this.squares[slot];
    return j !== this.to[slot] ? j < this.to[slot] : i < this.from[slot];
  }

  /** Keeps the link from i to j if it is among the shortest. */
  offer(i: i32, j: i32, square: f64): void {
    let slot = this.last(i);
    if (!this.precedes(slot, i, j, square)) return;
    for (const first = slot + 1 - this.k; slot > first && this.precedes(slot - 1, i, j, square); slot--) {
      this.squares[slot] = this.squares[slot - 1];
      this.from[slot] = this.from[slot - 1];
      this.to[slot] = this.to[slot - 1];
    }
    this.squares[slot] = square;
    this.from[slot] = i;
    this.to[slot] = j;
  }
}

/** A way to offer the lists every link that they could keep, a little at a time. */
export abstract class Scan {
  /** Does part number `part`, from 0. Returns whether any is left. */
  abstract advance(lists: Shortlists, part: i32): bool;
}
