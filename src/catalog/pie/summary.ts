import type { DiscoverySummary } from "../../cli/model.js";
import type { Discovery } from "../../models/pie/types.js";

export const summary: DiscoverySummary<Discovery> = { noun: "effect" };
