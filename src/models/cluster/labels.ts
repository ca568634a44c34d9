// Bookkeeping on the labels of rows.
import { selectRows } from "../../core/matrix.js";
import type { Fit } from "./types.js";

/** The label of a row that was left out for its blanks. Its centroid is missing. */
export const OMITTED = -1;

/** Numbers the distinct labels from 0, in order of appearance. */
export function encode(labels: ArrayLike<unknown>): number[] {
  const codes = new Map<unknown, number>();
  return Array.from(labels, (each) => codes.get(each) ?? codes.set(each, codes.size).size - 1);
}

/** The rows that were not left out. */
export function labelledRows(labels: ArrayLike<number>): number[] {
  return Array.from(labels, (_, i) => i).filter((i) => labels[i] !== OMITTED);
}

/** The rows that have each label. */
export function membersOf(labels: ArrayLike<number>): number[][] {
  const members: number[][] = [];
  for (const i of labelledRows(labels)) {
    members[labels[i]] ??= [];
    members[labels[i]].push(i);
  }
  return members;
}

/** How many rows have each label. */
export function sizesOf(labels: ArrayLike<number>): number[] {
  const sizes: number[] = [];
  for (let i = 0; i < labels.length; i++) if (labels[i] !== OMITTED) sizes[labels[i]] = (sizes[labels[i]] ?? 0) + 1;
  return sizes;
}

/** The number of clusters that have at least `least` rows. */
export function countReal(labels: ArrayLike<number>, least: number): number {
  return sizesOf(labels).filter((size) => size >= least).length;
}

/** A fit without the rows that it left out. */
export function withoutOmitted(fit: Fit): Fit {
  const kept = labelledRows(fit.labels);
  if (kept.length === fit.labels.length) return fit;
  return { ...fit, labels: Int32Array.from(kept, (i) => fit.labels[i]), centroids: selectRows(fit.centroids, kept) };
}
