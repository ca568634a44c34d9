// Data that a pliable lasso serves badly.
import { label, type Matrix } from "../../core/matrix.js";
import { pliableWasm } from "../../generated/modules/pliable.js";
import type { Outcome } from "../../run/results.js";
import { withArena } from "../../wasm/arena.js";

/** A response with this many times another's spread has a hundred times its weight in a squared error. */
const WIDE = 10;

export function unitWarnings(y: Matrix): string[] {
  const spreads = withArena(pliableWasm, (arena) => {
    const rows = arena.matrix(y);
    return Array.from(arena.readVector(arena.wasm.columnScales(rows, arena.wasm.columnMeans(rows))));
  });
  const varying = Array.from(spreads.keys()).filter((d) => y.data.some((v, k) => k % y.cols === d && v !== y.data[d]));
  const [least, most] = [0, -1].map((end) => varying.toSorted((a, b) => spreads[a] - spreads[b]).at(end) ?? 0);
  const ratio = spreads[most] / spreads[least];
  if (ratio < WIDE) return [];
  return [
    `Response ${label(y.colNames, most)} has ${Number(ratio.toPrecision(2))} times the spread of response ` +
      `${label(y.colNames, least)}, so the penalty is chosen for the largest alone. ` +
      "Divide each response by its standard deviation, or use discover.",
  ];
}

/** The gap allows for rounding, which these data make large. */
export function roundingWarnings(fits: readonly Outcome[], tolerance: number): string[] {
  // Below this, ordinary rounding is enough to stall a fit.
  if (tolerance < 1e-12 || !fits.some(({ status }) => status === "stalled")) return [];
  return [
    "Rounding kept the gap above the tolerance, as it does when columns lie far from zero for their spread, or when " +
      "modifiers are nearly collinear. Centre the columns, or leave out a modifier.",
  ];
}
