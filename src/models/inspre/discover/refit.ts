import { runOnce } from "../../../run/model.js";
import type { Steps } from "../../../run/steps.js";
import { inspreModel } from "../model.js";
import { makeProblem } from "../problem.js";
import type { Finding, Fit } from "../types.js";
import type { Prepared } from "./prepare.js";

/** The fit at λ = 0 whose other edges are zero, from the findings' estimates. A target that did not move has no effects. */
export function refit(screen: Prepared, findings: readonly Finding[], instruments: Int32Array): Steps<Fit> {
  const d = screen.effects.rows;
  const effects = { ...screen.effects, data: screen.effects.data.slice() };
  const standardErrors = { ...screen.standardErrors, data: screen.standardErrors.data.slice() };
  const pattern = { rows: d, cols: d, data: new Float64Array(d * d) };
  for (let i = 0; i < d; i++) {
    const diagonal = i * d + i;
    if (!instruments[i]) effects.data.fill(Number.NaN, i * d, (i + 1) * d);
    [effects.data[diagonal], standardErrors.data[diagonal], pattern.data[diagonal]] = [1, 0, 1];
  }
  for (const { i, j, estimate } of findings) pattern.data[i * d + j] = -estimate;
  const table = { effects, standardErrors, dropped: screen.dropped };
  const problem = makeProblem(table, { weighted: true, dag: false, symmetric: false });
  return runOnce(inspreModel, { ...problem, pattern }, { lambda: 0 });
}
