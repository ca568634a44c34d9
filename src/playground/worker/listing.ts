// A result's tables, in the order that the user has asked for.
import { type ResultTable, resultTable } from "../../io/index.js";
import type { AnySaved } from "../../io/saved.js";
import type { Value } from "../../io/table/write.js";
import { MODELS } from "../catalog.js";
import type { Listing } from "../protocol.js";

export type Titled = ResultTable & { title: string };

export function tablesOf(saved: AnySaved): Titled[] {
  const table = resultTable(saved);
  if (saved.verb !== "discover") return [{ ...table, title: "Table" }];
  const { natural, preview } = MODELS[saved.model].discovery ?? {};
  if (natural === undefined || !preview) return [{ ...table, title: "Findings" }];
  return [
    { ...preview(saved.result, table), title: "Findings" },
    { ...table, title: natural },
  ];
}

/** "G2" comes before "G10". */
const byName = new Intl.Collator("en", { numeric: true }).compare;
const isBlank = (value: Value): boolean => value === "" || Number.isNaN(value);

function compare(a: Value, b: Value): number {
  return typeof a === "number" && typeof b === "number" ? Number(a > b) - Number(a < b) : byName(String(a), String(b));
}

/** Ties keep their natural order, and blanks come last either way. */
export function listed(tables: readonly Titled[], { table, order }: Listing): ResultTable {
  const { columns, rows } = tables[table] ?? tables[0];
  const j = order ? columns.indexOf(order.column) : -1;
  if (j < 0) return { columns, rows };
  const sign = order?.descending ? -1 : 1;
  const inOrder = (a: Value, b: Value): number => Number(isBlank(a)) - Number(isBlank(b)) || sign * compare(a, b);
  return { columns, rows: rows.toSorted((a, b) => inOrder(a[j], b[j])) };
}
