import type { Outcome } from "../run/results.js";
import { type AnySaved, checkSaved, fitsOf, kindOf, type Savable } from "./saved.js";
import type { ResultTable, Value } from "./table/write.js";

/** A fit's penalties, as cells. One that differs by group or response is its values with spaces between. */
export function penaltiesOf(saved: AnySaved, fit: Outcome): Value[] {
  return kindOf(saved).penalties.map((key) => {
    const penalty = fit[key] as number | ArrayLike<number>;
    const values = typeof penalty === "number" ? [penalty] : Array.from(penalty);
    return new Set(values).size === 1 ? values[0] : values.join(" ");
  });
}

/** The table of a discovery or a fit, or those of a path's fits one under another, after columns for their penalties. */
export function tabulate(saved: AnySaved, table: (fit: Outcome) => ResultTable): ResultTable {
  const { discovery } = kindOf(saved);
  if (saved.verb === "discover" && discovery) return discovery.table(saved.result);
  const fits = fitsOf(saved);
  const tables = fits.map((fit) => table(fit));
  if (saved.verb !== "path") return tables[0];
  return {
    columns: [...kindOf(saved).penalties, ...tables[0].columns],
    rows: tables.flatMap(({ rows }, k) => {
      const penalties = penaltiesOf(saved, fits[k]);
      return rows.map((row) => [...penalties, ...row]);
    }),
  };
}

/**
 * The natural table of any result: its edges, fitted values, regions, labels, terms or coefficients. A tuning gives
 * that of its chosen fit, and a path those of all its fits, after columns for their penalties. A discovery gives its findings.
 */
export function resultTable(saved: Savable): ResultTable {
  const checked = checkSaved(saved, "resultTable");
  return tabulate(checked, kindOf(checked).table);
}
