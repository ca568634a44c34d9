import { isObject } from "../../core/convert.js";
import { EVIDENCE, isMatrix, isNumber, isText, type Kind, tableOf } from "../../io/kind.js";
import { edges } from "../../models/precision/edges.js";
import type { Discovery, Fit } from "../../models/precision/types.js";

export const results: Kind<Fit, Discovery> = {
  penalties: ["lambda", "alpha"],
  fields: { precision: isMatrix, covariance: isMatrix },
  sizes: ({ precision, covariance }) => [[precision.rows, precision.cols, covariance.rows, covariance.cols]],
  table: (fit) => tableOf(edges(fit), "from", "to", "partialCorrelation", "value"),
  discovery: {
    finding: { i: isNumber, j: isNumber, from: isText, to: isText },
    fields: { fit: isObject },
    table: ({ findings }) => tableOf(findings, "from", "to", ...EVIDENCE),
  },
};
