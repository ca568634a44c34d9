// One view of every model's sparse coefficients, which the paths, the heat map and the network share.
import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { edges } from "../models/precision/edges.js";
import type * as precision from "../models/precision/types.js";
import { namesOr } from "./results.js";

/** A fit of a model whose penalty sets coefficients to zero. */
export type SparseFit = precision.Fit;

export interface Entry {
  i: number;
  j: number;
  value: number;
}

export interface Coefficients {
  /** What a value is. */
  quantity: string;
  /** What an entry is. */
  noun: string;
  /** A symmetric matrix lists each pair once. In a directed one, the row acts on the column. */
  shape: "symmetric" | "directed" | "table";
  /** The diagonal is not part of the matrix. */
  hollow: boolean;
  rowNames: readonly string[];
  colNames: readonly string[];
  /** Those that are not zero. */
  entries: Entry[];
  nameOf(entry: Pick<Entry, "i" | "j">): string;
}

export function largestFirst(entries: Entry[]): Entry[] {
  return entries.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
}

function partialCorrelations(fit: { precision: Matrix }): Coefficients {
  const names = namesOr(fit.precision.colNames, fit.precision.cols);
  return {
    quantity: "Partial correlation",
    noun: "edge",
    shape: "symmetric",
    hollow: true,
    rowNames: names,
    colNames: names,
    entries: edges(fit).map(({ i, j, partialCorrelation }) => ({ i, j, value: partialCorrelation })),
    nameOf: ({ i, j }) => `${names[i]} – ${names[j]}`,
  };
}

export function coefficientsOf(fit: SparseFit, name: string, _purpose?: "graph"): Coefficients {
  if (isObject(fit) && "precision" in fit) return partialCorrelations(fit);
  throw mismatch(name, "a fit of precision, shrink, pie, pliable or inspre", fit);
}
