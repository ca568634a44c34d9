import { count } from "../../cli/format.js";
import type { DiscoverySummary } from "../../cli/model.js";
import { strongestFirst } from "../../discover/findings.js";
import type { Discovery } from "../../models/jade/types.js";

export const summary: DiscoverySummary<Discovery> = {
  noun: "region",
  preview({ findings }, { columns, rows }) {
    const shown = [...columns.keys()].filter((j) => !/^(mean |standardError|pValue)/.test(columns[j]));
    const order = strongestFirst(findings.map((finding, row) => ({ ...finding, row })));
    return { columns: shown.map((j) => columns[j]), rows: order.map(({ row }) => shown.map((j) => rows[row][j])) };
  },
  remarks({ findings, groups, sites }) {
    const estimate =
      groups.length > 2 ? "the highest group's mean less the lowest's" : `${groups[1]} less ${groups[0]}`;
    return [`Searched ${count(sites, "site")}.${findings.length > 0 ? ` Each estimate is ${estimate}.` : ""}`];
  },
};
