// From replicates to each group's mean and its weight.
import { InputError } from "../../core/errors.js";
import { cellLabel, type Matrix, withNames } from "../../core/matrix.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { requireCount, requireShape } from "../../core/shapes.js";
import { type Problem, sparseGroup } from "../trend/problem.js";
import { type CountOptions, countOptions, type replicateOptions } from "./options.js";
import type { Proportions } from "./types.js";

/** Draws in a row that may leave a group with too little data, before that is called the data's fault. */
const ATTEMPTS = 1000;

export interface Replicates {
  /** Sites × replicates. */
  y: Matrix;
  reads: Matrix | undefined;
  noise: "equal" | "binomial" | "poisson";
}

export interface Grouping {
  /** Each group's columns. A resample may repeat one. */
  members: number[][];
  names: string[] | undefined;
}

/** The weight of the mean `total / size`: its inverse variance, kept finite at a total of none or all. */
const WEIGHTS = {
  equal: (_: number, size: number): number => size,
  poisson: (total: number, size: number): number => size ** 2 / (total + 0.5),
  binomial: (total: number, size: number): number => (size * (size + 1) ** 2) / (total + 0.5) / (size - total + 0.5),
};

/** Groups in the order in which their labels first appear. */
export function groupColumns(labels: readonly (number | string)[], columns: number, things = "columns"): Grouping {
  requireCount("groups", labels.length, columns, things);
  const distinct = [...new Set(labels)];
  const members = distinct.map((label) => labels.flatMap((each, column) => (each === label ? [column] : [])));
  return { members, names: distinct.map(String) };
}

/** `groupColumns`, for groups that are to be compared. */
export function comparedGroups(labels: readonly (number | string)[], columns: number, things?: string): Grouping {
  const grouping = groupColumns(labels, columns, things);
  if (grouping.members.length < 2) throw new InputError("groups must name at least 2 groups, but names 1.");
  return grouping;
}

export function requireCounts(name: string, counts: Matrix, reads: Matrix | undefined): void {
  if (reads) requireShape("reads", reads, counts.rows, counts.cols, `to match ${name}`);
  const cell = counts.data.findIndex((count, k) => count < 0 || count > (reads?.data[k] ?? Infinity));
  if (cell < 0) return;
  const place = cellLabel(counts, Math.floor(cell / counts.cols), cell % counts.cols);
  const needed = reads ? `a count from 0 to its ${reads.data[cell]} reads` : "a count";
  throw new InputError(`${name} at ${place} must be ${needed}, but is ${counts.data[cell]}.`);
}

export function checkedReplicates({ y, reads, ...options }: Checked<typeof replicateOptions>): Replicates {
  const { noise = reads ? "binomial" : "equal" } = options;
  if (noise === "binomial" && !reads) throw new InputError('The noise "binomial" needs reads.');
  if (noise !== "binomial" && reads)
    throw new InputError(`reads is for the noise "binomial", but noise is "${noise}".`);
  if (noise !== "equal") requireCounts("y", y, reads);
  return { y, reads, noise };
}

/** Sites × groups. A cell with no replicate, or no read, is missing. */
export function poolReplicates(
  { y, reads, noise }: Replicates,
  { members, names }: Grouping,
): Pick<Problem, "y" | "weights"> {
  const cols = members.length;
  const weights = new Float64Array(y.rows * cols);
  const data = weights.map((_, cell) => {
    let [total, size] = [0, 0];
    for (const column of members[cell % cols]) {
      const k = Math.floor(cell / cols) * y.cols + column;
      const share = reads?.data[k] ?? 1;
      if (Number.isNaN(y.data[k] + share)) continue;
      total += y.data[k];
      size += share;
    }
    if (size > 0) weights[cell] = WEIGHTS[noise](total, size);
    if (size === 0 || Number.isFinite(total / size + weights[cell])) return total / size;
    throw new InputError(`The sum of the replicates at row ${Math.floor(cell / cols)} overflows. Use smaller units.`);
  });
  return { y: withNames({ rows: y.rows, cols, data }, y.rowNames, names), weights };
}

/** A random grouping under which every group still has enough data for `problem`'s order. */
export function drawGrouping(problem: Problem, replicates: Replicates, draw: () => number[][]): Grouping {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const grouping = { members: draw(), names: undefined };
    if (sparseGroup({ ...problem, ...poolReplicates(replicates, grouping) }) < 0) return grouping;
  }
  throw new InputError(`y has so many missing cells that no regrouping of its columns suits order ${problem.order}.`);
}

/**
 * Turns c methylated reads out of r into the `y` and `sds` of a fit: y = c/r, and s = √(q(1 − q)/r) with
 * q = (c + ½)/(r + 1).
 */
export function fromCounts(input: CountOptions): Proportions {
  const { counts, reads, groups } = checkOptions(countOptions, input, "jade.fromCounts");
  requireCounts("counts", counts, reads);
  const separate = { members: Array.from({ length: counts.cols }, (_, column) => [column]), names: counts.colNames };
  const grouping = groups ? groupColumns(groups, counts.cols) : separate;
  const { y, weights } = poolReplicates({ y: counts, reads, noise: "binomial" }, grouping);
  const data = weights.map((weight) => (weight > 0 ? 1 / Math.sqrt(weight) : Number.NaN));
  return { y, sds: withNames({ ...y, data }, y.rowNames, y.colNames) };
}
