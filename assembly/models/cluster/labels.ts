// From centroids to labels, and from labels to what they explain.
import { groupByLabel } from "../../linalg/components";
import { squaredDistance } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { Partition } from "./partition";

function hashRow(x: Matrix, i: i32): u32 {
  let hash: u64 = 0;
  for (let f = 0; f < x.cols; f++)
    hash = rotl<u64>((hash ^ reinterpret<u64>(x.get(i, f) + 0)) * 0x9e3779b97f4a7c15, 32);
  return u32((hash * 0x9e3779b97f4a7c15) >> 32);
}

function sameRow(x: Matrix, i: i32, j: i32): bool {
  for (let f = 0; f < x.cols; f++) if (x.get(i, f) !== x.get(j, f)) return false;
  return true;
}

/** Numbers the distinct rows from 0, in order of appearance. */
export function labelRows(x: Matrix): Indices {
  const labels = newIndices(x.rows);
  const firsts = newIndices(2 * x.rows).fill(-1);
  for (let i = 0, count = 0; i < x.rows; i++) {
    let slot = i32(hashRow(x, i) % u32(firsts.length));
    while (firsts[slot] >= 0 && !sameRow(x, i, firsts[slot])) slot = (slot + 1) % firsts.length;
    if (firsts[slot] < 0) firsts[slot] = i;
    labels[i] = firsts[slot] === i ? count++ : labels[firsts[slot]];
  }
  return labels;
}

/** The first of the nearest centers to each row. */
export function nearestCenters(x: Matrix, centers: Matrix): Indices {
  const nearest = newIndices(x.rows);
  for (let i = 0; i < x.rows; i++) nearest[i] = nearestCenter(x.row(i), centers);
  return nearest;
}

function nearestCenter(row: usize, centers: Matrix): i32 {
  let nearest = 0;
  let least = Infinity;
  for (let c = 0; c < centers.rows; c++) {
    const distance = squaredDistance(row, centers.row(c), centers.cols);
    if (distance >= least) continue;
    least = distance;
    nearest = c;
  }
  return nearest;
}

/** The adjusted Rand index (Hubert and Arabie 1985) of two labellings, whose labels are below `count`. */
export function randIndex(a: Indices, b: Indices, count: i32): f64 {
  const n = f64(a.length);
  const members = newIndices(a.length);
  const starts = groupByLabel(members, a, count);
  const seen = newVector(count);
  const seenInGroup = newVector(count);
  // The pairs of rows that are together in a, in b, and in both.
  let inA: f64 = 0;
  let inB: f64 = 0;
  let inBoth: f64 = 0;
  for (let g = 0; g < count; g++) {
    for (let k = starts[g]; k < starts[g + 1]; k++) {
      const label = b[members[k]];
      inA += k - starts[g];
      inB += seen[label];
      inBoth += seenInGroup[label];
      seen[label] += 1;
      seenInGroup[label] += 1;
    }
    for (let k = starts[g]; k < starts[g + 1]; k++) seenInGroup[b[members[k]]] = 0;
  }
  if (inA === inBoth && inB === inBoth) return 1;
  const expected = (inA * inB) / (0.5 * n * (n - 1));
  return (inBoth - expected) / (0.5 * (inA + inB) - expected);
}

/** Each centred column's sum of squares between the clusters, less `charge` times its variance within them. */
export function featureGains(x: Matrix, labels: Indices, count: i32, charge: f64): Vector {
  const gains = newVector(x.cols);
  const clusters = new Partition(labels, count, x.cols).tally(x, count);
  const cost = charge / max(x.rows - count, 1);
  for (let i = 0; i < x.rows; i++) {
    const share = 1 / clusters.sizes[labels[i]];
    for (let f = 0; f < x.cols; f++) {
      const mean = share * clusters.sums.get(labels[i], f);
      const deviation = x.get(i, f) - mean;
      gains[f] += mean * mean - cost * deviation * deviation;
    }
  }
  return gains;
}
