import { isObject } from "../../core/convert.js";
import type { Matrix } from "../../core/matrix.js";
import { matrix, number } from "../../core/rules.js";
import { requireShape } from "../../core/shapes.js";
import type { Fit, State } from "./types.js";

/** Beyond this, a squared norm could overflow. */
const entries = matrix({ min: -1e150, max: 1e150 });

function checkState(state: State, p: number): State {
  const multipliers = entries.check(state.multipliers, "start.state.multipliers");
  requireShape("start.state.multipliers", multipliers, multipliers.rows, p, "to match x");
  if (state.rho !== undefined) number({ above: 0 }).check(state.rho, "start.state.rho");
  return { ...state, multipliers };
}

/** A warm start, with what the solvers read of it checked against the data. */
export function checkStart({ state, ...start }: Fit, x: Matrix): Fit {
  const centroids = entries.check(start.centroids, "start.centroids");
  requireShape("start.centroids", centroids, x.rows, x.cols, "to match x");
  const hasEdges = isObject(state) && state.multipliers?.rows !== 0;
  return { ...start, centroids, ...(hasEdges && { state: checkState(state, x.cols) }) };
}
