import { isObject } from "../../core/convert.js";
import { type Matrix, selectRows } from "../../core/matrix.js";
import { matrix, number } from "../../core/rules.js";
import { checkStart, type FieldCheck, matrixOfShape, unlessAbsent } from "../../run/start.js";
import type { Fit, State } from "./types.js";

/** Beyond this, a squared norm could overflow. */
const MODERATE = { min: -1e150, max: 1e150 };

/** A state may be of another graph, and is then not used. One without edges has nothing to resume. */
function stateOf(p: number): FieldCheck<State | undefined> {
  return (value, name) => {
    const state = value as State;
    if (!isObject(value) || state.multipliers?.rows === 0) return undefined;
    const { rows } = matrix(MODERATE).check(state.multipliers, `${name}.multipliers`);
    const multipliers = matrixOfShape(rows, p, "to match x")(state.multipliers, `${name}.multipliers`);
    unlessAbsent(number({ above: 0 }).check, undefined)(state.rho, `${name}.rho`);
    return { ...state, multipliers };
  };
}

/** A warm start for the `kept` rows of x, with what the solvers read of it checked. */
export function startFor(start: Fit | undefined, x: Matrix, kept: readonly number[]): Fit | undefined {
  const all = matrixOfShape(x.rows, x.cols, "to match x", { ...MODERATE, missing: kept.length < x.rows });
  return checkStart(start, {
    centroids: (value, name) => matrix().check(selectRows(all(value, name), kept), name),
    state: stateOf(x.cols),
  });
}
