// What the curves of `trend` and `jade` share: rows along positions, and the observations behind them.
import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { columns } from "../core/rules.js";
import { requireShape } from "../core/shapes.js";
import type { Panel } from "./draw/panel.js";
import type { Point } from "./draw/svg.js";

/** The object that the model was called with. A plot reads only these of its fields. */
export interface SeriesData {
  y?: unknown;
  positions?: unknown;
}

export interface Observed {
  y: Matrix | undefined;
  xTitle: string;
  yTitle: string;
}

/** A one-column Matrix lends its name to an axis. */
function titleOf(values: unknown, fallback: string): string {
  const names = isObject(values) && values.colNames;
  return Array.isArray(names) && names.length === 1 ? String(names[0]) : fallback;
}

export function observed(data: SeriesData, rows: number, cols: number): Observed {
  if (!isObject(data)) throw mismatch("data", "the object that the model was called with", data);
  const y = data.y === undefined ? undefined : columns({ missing: true }).check(data.y, "data.y");
  if (y) requireShape("data.y", y, rows, cols, "to match the fit");
  return { y, xTitle: titleOf(data.positions, "Position"), yTitle: titleOf(data.y, "Value") };
}

/** The rows, from left to right. */
export function byPosition(positions: ArrayLike<number>): number[] {
  return Array.from({ length: positions.length }, (_, row) => row).sort((a, b) => positions[a] - positions[b]);
}

/** The points of a fitted curve, given from left to right. At order 0 a level holds up to its own position. */
export function course(area: Panel, positions: readonly number[], values: readonly number[], order: number): Point[] {
  return values.flatMap((value, k) => {
    const here = area.at(positions[k], value);
    return order === 0 && k > 0 && value !== values[k - 1] ? [area.at(positions[k - 1], value), here] : [here];
  });
}
