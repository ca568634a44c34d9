import type { DiscoverySummary } from "../../cli/model.js";
import type { Discovery } from "../../models/inspre/types.js";

export const summary: DiscoverySummary<Discovery> = {
  noun: "edge",
  remarks: ({ normalize }) =>
    normalize === "counts"
      ? ["Read as raw counts: an estimate is the change in log expression for each unit of the source's."]
      : [],
};
