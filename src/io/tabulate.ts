import type { Outcome } from "../run/results.js";
import { type AnySaved, checkSaved, fitsOf, kindOf, type Plausible, type Savable } from "./saved.js";
import type { ResultTable, Value } from "./table/write.js";

/** A fit's penalties, as cells. One that differs by group or response is its values with spaces between. */
export function penaltiesOf(saved: AnySaved, fit: Outcome): Value[] {
  return kindOf(saved).penalties.map((key) => {
    const penalty = fit[key] as number | ArrayLike<number>;
    const values = typeof penalty === "number" ? [penalty] : Array.from(penalty);
    return new Set(values).size === 1 ? values[0] : values.join(" ");
  });
}

/** The table of a discovery or a fit; or one for each fit of a path, after columns for its penalties. */
export function* tablesOf(saved: AnySaved, table: (fit: Outcome) => ResultTable): Generator<ResultTable> {
  const { discovery, penalties } = kindOf(saved);
  if (saved.verb === "discover" && discovery) return yield discovery.table(saved.result);
  for (const fit of fitsOf(saved)) {
    const { columns, rows } = table(fit);
    const setting = penaltiesOf(saved, fit);
    yield saved.verb === "path"
      ? { columns: [...penalties, ...columns], rows: rows.map((row) => [...setting, ...row]) }
      : { columns, rows };
  }
}

/** Those tables, one under another. */
export function tabulate(saved: AnySaved, table: (fit: Outcome) => ResultTable): ResultTable {
  const tables = [...tablesOf(saved, table)];
  return { columns: tables[0].columns, rows: tables.flatMap(({ rows }) => rows) };
}

/**
 * The natural table of any result: its edges, fitted values, regions, labels, terms or coefficients. A tuning gives
 * that of its chosen fit, and a path those of all its fits, after columns for their penalties. A discovery gives its findings.
 */
export function resultTable<const Given extends Savable>(saved: Plausible<Given>): ResultTable {
  const checked = checkSaved(saved, "resultTable");
  return tabulate(checked, kindOf(checked).table);
}
