import type { DiscoverySummary } from "../../cli/model.js";
import type { Discovery } from "../../models/precision/types.js";

export const summary: DiscoverySummary<Discovery> = { noun: "edge" };
