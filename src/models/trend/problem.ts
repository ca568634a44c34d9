// The problem that the solvers take, and its checks. `jade` uses the same, with several groups.
import { InputError } from "../../core/errors.js";
import { label, type Matrix } from "../../core/matrix.js";
import { requireCount } from "../../core/shapes.js";
import { requireMemory } from "../../wasm/memory.js";
import { type Layout, makeLayout } from "./sites.js";

export interface Problem extends Layout {
  order: number;
  /** Rows × groups. */
  y: Matrix;
  /** In the layout of `y`, and zero where that is missing. */
  weights: Float64Array;
  /** Rows × pairs of groups. */
  pairWeights?: Matrix;
  /** With one, y holds rates or proportions, and the weights include the exposure or the trials. */
  family?: "poisson" | "binomial";
  exposure?: Float64Array;
  dates?: true;
}

/** The doubles that the solvers hold at their peak, for each cell and each row of the penalty. */
const DOUBLES = { cell: 12, row: 22 };

export function requireCurveMemory(rows: number, groups: number, order: number): void {
  const gains = 2 * groups * (groups * (order + 1) + 2);
  const doubles = DOUBLES.cell * groups + (DOUBLES.row * groups * (groups + 1)) / 2 + gains;
  requireMemory(rows * doubles, `A fit of ${groups === 1 ? "a curve" : `${groups} groups`} at ${rows} positions`);
}

/** The layout of `rows` rows, at 1, 2, … unless `positions` says otherwise. */
export function checkedLayout(positions: Float64Array | undefined, rows: number): Layout {
  if (!positions) return makeLayout(new Float64Array(rows).map((_, i) => i + 1));
  requireCount("positions", positions.length, rows, "rows of y");
  const layout = makeLayout(positions);
  const [first, last] = [layout.sites[0], layout.sites[layout.sites.length - 1]];
  if (last - first < Infinity) return layout;
  throw new InputError(`positions run from ${first} to ${last}, and their distance overflows. Use smaller units.`);
}

/** The sites at which a group has data, ascending. */
export function observedSites({ sites, siteOf, y, weights }: Problem, group: number): Int32Array {
  const found = new Int32Array(sites.length);
  for (let row = 0; row < y.rows; row++) if (weights[row * y.cols + group] > 0) found[siteOf[row]] = 1;
  let count = 0;
  for (let site = 0; site < sites.length; site++) if (found[site]) found[count++] = site;
  return found.subarray(0, count);
}

/** The first group whose data does not determine a polynomial of the order, or −1. */
export function sparseGroup(problem: Problem): number {
  for (let group = 0; group < problem.y.cols; group++) {
    if (observedSites(problem, group).length <= problem.order) return group;
  }
  return -1;
}

/** Refuses such a group. `where` says which rows were looked at. */
export function requireObserved<P extends Problem>(problem: P, where = ""): P {
  const { y, order } = problem;
  const group = sparseGroup(problem);
  if (group < 0) return problem;
  const name = y.cols > 1 || y.colNames ? `y in group ${label(y.colNames, group)}` : "y";
  const count = observedSites(problem, group).length;
  throw new InputError(
    `${name} is observed at ${count} distinct positions${where}, but order ${order} needs at least ${order + 1}.`,
  );
}
