// A result's table. The worker holds all its rows, so sorting it and showing more of it are new questions.
import { count, numeral } from "../../cli/format.js";
import type { Value } from "../../io/table/write.js";
import type { Listing, Report } from "../protocol.js";
import { byId, fill, keepingFocus, make, refill } from "./dom.js";
import { radios } from "./fields.js";
import { firstRows } from "./state.js";

/** Each press of "Show more" multiplies the rows by this, up to as many as a page lays out at ease. */
const MORE = 5;
const MAX_ROWS = 2500;

const classOf = (cell: Value | undefined): string => (typeof cell === "number" ? "number" : "");

/** Presses sort upwards, then downwards, then as the result has it. */
function nextOrder(column: string, { order }: Listing): Listing["order"] {
  if (order?.column !== column) return { column, descending: false };
  return order.descending ? undefined : { column, descending: true };
}

export function showTable(table: Report["table"], listing: Listing, relist: (listing: Listing) => void): void {
  const { columns, rows, titles } = table;
  const { order, limit } = listing;
  const heading = (column: string, j: number): HTMLElement => {
    const onclick = (): void => relist({ ...listing, order: nextOrder(column, listing) });
    const button = make("button", { type: "button", id: `sort-${j}`, title: `Sort by ${column}`, onclick }, column);
    const cell = make("th", { className: classOf(rows[0]?.[j]), scope: "col" }, button);
    if (order?.column === column) cell.setAttribute("aria-sort", order.descending ? "descending" : "ascending");
    return cell;
  };
  const line = (row: readonly Value[]): HTMLElement =>
    make("tr", {}, ...row.map((value) => make("td", { className: classOf(value) }, numeral(value))));
  const [head, body] = [make("tr", {}, ...columns.map(heading)), make("tbody", {}, ...rows.map(line))];
  keepingFocus(() => fill(byId("table"), [make("thead", {}, head), body]));

  const choices = titles.map((title, k) => [k, title] as const);
  refill("tables", [titles.join(), listing.table, relist], () =>
    titles.length > 1 ? radios("table", choices, listing.table, (k) => relist(firstRows(k))) : [],
  );
  const whole = rows.length === table.count;
  fill(byId("table-name"), [titles.length > 1 ? "Table" : titles[0]]);
  fill(byId("table-size"), [`${whole ? "" : `first ${rows.length} of `}${count(table.count, "row")}`]);
  byId("table").hidden = rows.length === 0;
  byId("more").hidden = whole || limit >= MAX_ROWS;
  byId("more").onclick = () => relist({ ...listing, limit: limit * MORE });
}
