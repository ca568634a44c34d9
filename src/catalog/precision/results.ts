import { isMatrix, type Kind, tableOf } from "../../io/kind.js";
import { edges } from "../../models/precision/edges.js";
import type { Fit } from "../../models/precision/types.js";

export const results: Kind<Fit> = {
  penalties: ["lambda", "alpha"],
  fields: { precision: isMatrix, covariance: isMatrix },
  sizes: ({ precision, covariance }) => [[precision.rows, precision.cols, covariance.rows, covariance.cols]],
  table: (fit) => tableOf(edges(fit), "from", "to", "partialCorrelation", "value"),
};
