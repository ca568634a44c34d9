import { Indices, newIndices, sequence } from "../memory/vector";

/** The connected components of a graph whose edges arrive one by one (union-find). */
export class Components {
  private readonly parent: Indices;
  count: i32;

  constructor(size: i32) {
    this.parent = sequence(size);
    this.count = size;
  }

  /** The least member of i's component. */
  find(i: i32): i32 {
    const parent = this.parent;
    while (parent[i] !== i) {
      parent[i] = parent[parent[i]];
      i = parent[i];
    }
    return i;
  }

  /** Adds an edge. False if its ends were connected already. */
  @inline
  join(i: i32, j: i32): bool {
    return this.parent[i] !== this.parent[j] && this.joinRoots(i, j);
  }

  private joinRoots(i: i32, j: i32): bool {
    const a = this.find(i);
    const b = this.find(j);
    if (a === b) return false;
    this.parent[max(a, b)] = min(a, b);
    this.count--;
    return true;
  }

  /** Numbers the components from 0, in order of their least members. */
  label(labels: Indices): Indices {
    for (let i = 0, next = 0; i < labels.length; i++) {
      const root = this.find(i);
      labels[i] = root === i ? next++ : labels[root];
    }
    return labels;
  }
}

/** Sorts 0, 1, … stably by label into `members`. Group g is members[starts[g] … starts[g + 1]); returns `starts`. */
export function groupByLabel(members: Indices, labels: Indices, count: i32): Indices {
  const starts = newIndices(count + 1);
  for (let i = 0; i < labels.length; i++) starts[labels[i]] += 1;
  for (let g = 0; g < count; g++) starts[g + 1] += starts[g];
  for (let i = labels.length - 1; i >= 0; i--) {
    starts[labels[i]] -= 1;
    members[starts[labels[i]]] = i;
  }
  return starts;
}
