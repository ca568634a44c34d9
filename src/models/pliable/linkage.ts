// Complete-linkage clustering by chains of nearest neighbours, in time quadratic in the points.
import type { Matrix } from "../../core/matrix.js";

export interface Merge {
  /** Ascending. */
  members: number[];
  height: number;
}

/** The merges, from the lowest up. `distances` is overwritten. */
export function completeLinkage({ rows: count, data: distances }: Matrix): Merge[] {
  // A cluster goes by its first member, whose row holds its distances.
  const clusters = new Map(Array.from({ length: count }, (_, k) => [k, [k]]));
  const merges: Merge[] = [];
  const chain: number[] = [];
  while (clusters.size > 1) {
    if (chain.length === 0) chain.push(0);
    const tip = chain[chain.length - 1];
    const previous = chain[chain.length - 2];
    let nearest: number | undefined = previous;
    for (const k of clusters.keys()) {
      if (k === tip) continue;
      if (nearest === undefined || distances[tip * count + k] < distances[tip * count + nearest]) nearest = k;
    }
    if (nearest !== previous) {
      chain.push(nearest);
      continue;
    }
    chain.length -= 2;
    const [kept, gone] = [Math.min(tip, previous), Math.max(tip, previous)];
    const members = [kept, gone].flatMap((k) => clusters.get(k) ?? []).sort((a, b) => a - b);
    merges.push({ members, height: distances[kept * count + gone] });
    clusters.set(kept, members).delete(gone);
    for (const k of clusters.keys()) {
      const farthest = Math.max(distances[kept * count + k], distances[gone * count + k]);
      distances[kept * count + k] = distances[k * count + kept] = farthest;
    }
  }
  return merges.sort((a, b) => a.height - b.height);
}
